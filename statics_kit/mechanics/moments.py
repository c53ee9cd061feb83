"""The bending moment that known forces cause, found by walking along from the left."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..values.scalars import Scalar, net
from .polynomials import Polynomial, clean_value, derivative, integral, plus

Jump = tuple[int, Scalar, bool]  # station; an upward force, or if True a clockwise couple
Stretch = tuple[int, int, Scalar, Scalar]  # first and last station; downward intensity at each


def intensities(stations: Sequence[Scalar], spreads: Iterable[Stretch]) -> list[Polynomial]:
    """The upward load per length on each piece, measured from that piece's left end."""
    loads: list[Polynomial] = [[] for _ in stations[1:]]
    for start, end, first, last in spreads:
        if start == end:
            continue
        rise = (last - first) / (stations[end] - stations[start])
        for i in range(start, end):
            here = [-first - rise * (stations[i] - stations[start]), -rise] if rise else [-first]
            loads[i] = plus(loads[i], here)
    return loads


def march(
    stations: Sequence[Scalar],
    jumps: Iterable[Jump],
    spreads: Iterable[Stretch],
    restarts: Iterable[int] = (),
) -> list[Polynomial]:
    """The moment on each piece. At `restarts` the walk begins again with no shear or moment."""
    steps: dict[tuple[int, bool], list[Scalar]] = {}
    for station, size, turning in jumps:
        steps.setdefault((station, turning), []).append(size)
    afresh = set(restarts)
    moments: list[Polynomial] = []
    for i, load in enumerate(intensities(stations, spreads)):
        shear = moment = 0
        if i and i not in afresh:
            length = stations[i] - stations[i - 1]
            shear, moment = (
                clean_value(derivative(moments[-1]), length),
                clean_value(moments[-1], length),
            )
        shear = net([shear, *steps.get((i, False), ())])
        moment = net([moment, *steps.get((i, True), ())])
        moments.append(integral(integral(load, shear), moment))
    return moments
