import gc


def pytest_collection_finish():
    """SymPy and the collected tests last the whole run, so the garbage collector can skip them."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)
