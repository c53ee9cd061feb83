"""Frames that a live view makes before they are shown."""

import asyncio
import itertools
import sys
import threading
import warnings
from types import SimpleNamespace

import pytest

import statics_kit as sk
from statics_kit.explore import cells as quiet

from ..live_views import ahead, ask, shown
from ..syllabus import m2, propped, r1, roof


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """Each piece of work seems to take 10 ms, however busy the machine is."""
    ticks = itertools.count()
    found = SimpleNamespace(tick=0.01, perf_counter=lambda: found.tick * next(ticks))
    for module in ("pane", "frames", "view"):
        monkeypatch.setattr(f"statics_kit.explore.{module}.time", found)
    return found


def test_a_frame_made_ahead_is_the_one_that_the_kernel_later_shows():
    view = sk.live(r1, P=("0 kN", "100 kN"), a=("0 m", "3.2 m"), curve=lambda s: s.force)
    wanted = [[100, 3.2, 0], [0, 0.1, 0], [20, 1.0, 1], [48, 3.2, 0]]
    before = view.solution
    made = ahead(view, wanted)
    assert view.solution is before and [frame["at"] for frame in made] == wanted
    for frame in reversed(made):
        view.set(P=f"{frame['at'][0]} kN", a=f"{frame['at'][1]} m")
        view._inputs[-1].value = bool(frame["at"][2])
        assert {**shown(view), "readings": None} == {**frame, "readings": None}
    assert "Check" in made[2]["workings"][0] and "Check" not in made[0]["workings"][0]


def test_they_are_made_unheard_and_leave_no_error(capsys):
    def noisy(P=1.0):
        print("solving", P)
        print("careful", file=sys.stderr)
        warnings.warn("heavy", stacklevel=1)
        if P > 5:
            raise ValueError("too heavy")
        return r1(f"{P} kN")

    with warnings.catch_warnings():
        warnings.simplefilter("default")
        warnings.showwarning = lambda message, *_: print(message, file=sys.stderr)
        view = sk.live(noisy, P=(0, 10))
        assert capsys.readouterr() == ("solving 1.0\n", "careful\nheavy\n")
        made = ahead(view, [[2, 0], [8, 0]], links=[2, 0])
    assert capsys.readouterr() == ("", "") and view.error is None
    assert "too heavy" in made[1]["answers"]


def test_a_cell_that_prints_meanwhile_is_heard(capsys):
    with quiet.quietly():
        print("ahead")
        cell = threading.Thread(target=print, args=["cell"])
        cell.start()
        cell.join()
        kept = sys.stdout
    print("later", file=kept)
    assert capsys.readouterr().out == "cell\nlater\n"


def counting():
    calls = []

    def counted(P=1.0):
        calls.append(P)
        return r1(f"{P} kN")

    view = sk.live(counted, P=(0, 10))
    calls.clear()
    return view, calls


def test_work_waits_for_a_cell_and_stops_when_the_view_closes():
    view, calls = counting()
    view._feed._cells = cells = SimpleNamespace(running=True, count=0)

    async def meanwhile():
        await asyncio.sleep(0.05)
        assert not calls
        cells.running = False
        while len(calls) < 3:
            await asyncio.sleep(0)
        view._feed.close()

    ask(view, [[P, 0] for P in range(10)], meanwhile=meanwhile)
    assert calls == [0, 1, 2]


def test_a_new_request_takes_the_place_of_the_last():
    view, calls = counting()

    async def meanwhile():
        while not calls:
            await asyncio.sleep(0)
        view._feed._handle_custom_msg({"frames": [[9, 0]]}, [])

    ask(view, [[P, 0] for P in range(5)], meanwhile=meanwhile)
    assert calls == [0, 9]


def test_nothing_from_before_a_cell_is_shown_after_it(monkeypatch):
    weight = [1]

    def problem(P=10.0):
        return r1(f"{weight[0] * P} kN")

    def made():
        return sk.live(problem, P=(0, 20), curve=lambda s: s.force["steel"])

    def run_cell():
        weight[0] = 0.5
        monkeypatch.setattr(quiet.cells(), "count", quiet.cells().count + 1)

    view = made()
    send, asked = view._made, []
    view._made = lambda at: asked.append(at) or send(at)

    async def meanwhile():
        while len(asked) < 3:  # the first two have been sent, and the third is waiting to be
            await asyncio.sleep(0)
        run_cell()

    frames = ahead(view, [[P, 0] for P in range(1, 7)], meanwhile=meanwhile)
    assert [frame["at"][0] for frame in frames] == [1, 2, 4, 5, 6]
    fresh = made()
    assert frames[-1]["answers"] == ahead(fresh, [[6, 0]])[0]["answers"]
    assert list(view._frames._swept[1].y) == list(fresh._frames._swept[1].y)
    assert view._frames._start[1].force == fresh.solution.force


def test_a_slow_problem_is_not_worked_ahead(clock):
    clock.tick = 0.5
    view, calls = counting()
    assert not ask(view, [[2, 0]], links=[1, 0]) and not calls


@pytest.mark.parametrize(
    ("problem", "slider"),
    [
        (r1, {"P": ("0 kN", "100 kN", "1 kN")}),
        (propped, {"q": ("0 kN/m", "100 kN/m", "1 kN/m")}),
        (roof, {"F": (0.0, 100.0, 1.0)}),
    ],
)
def test_a_whole_slider_is_sent_in_little(problem, slider):
    messages = ask(sk.live(problem, **slider), [[size, 0] for size in range(101)])
    assert 10 < len(messages) < 40 and sum(map(len, messages)) < 110_000


def test_the_kernel_keeps_none_of_them():
    view = sk.live(m2, P=("0 kN", "400 kN"))
    scales = view._frames.scales.copy()
    ahead(view, [[4000, 0]])
    assert view._frames.scales == scales and not list(view._feed._work)
