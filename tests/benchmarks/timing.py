"""Timing two things in turn, so that a busy machine slows both alike."""

import statistics
import time
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    ours: str
    beside: str
    ratio: str
    target: str
    met: bool


def race(*runs, rounds=15, calls=1, before=lambda: None, clock=time.perf_counter):
    """The median milliseconds of each function, after one round to warm up."""
    times = [[] for _ in runs]
    for _ in range(rounds + 1):
        for run, taken in zip(runs, times, strict=True):
            before()
            start = clock()
            for _ in range(calls):
                run()
            taken.append(1000 * (clock() - start) / calls)
    return [statistics.median(taken[1:]) for taken in times]


def faster(work, ours, peer, theirs, times):
    target = f"{times}× faster" if times > 1 else "no slower"
    return Row(
        work,
        f"{float(f'{ours:.3g}'):g} ms",
        f"{peer} {theirs:.4g} ms",
        f"{theirs / ours:.1f}× faster",
        target,
        theirs / ours >= times,
    )
