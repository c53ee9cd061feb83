"""The subscripts that people write for a member: st for steel, Cu for copper, 2 for the second."""

from __future__ import annotations

import re
from collections.abc import Sequence

_SHORT = {
    "aluminium": "aluminum alm",
    "aluminum": "aluminium alm",
    "brass": "brs",
    "bronze": "bz brz",
    "copper": "cu",
    "iron": "fe ci",
    "steel": "stl",
    "timber": "w wood",
    "wood": "t timber",
    "magnesium": "mg",
    "bolt": "blt",
    "sleeve": "slv",
}


def nicknames(names: Sequence[str]) -> dict[str, list[str]]:
    """Each nickname, with all of the names that it could stand for."""
    found: dict[str, list[str]] = {}
    numbered = any(re.search(r"\d", name) for name in names)
    for place, name in enumerate(names, 1):
        own = _shortened(name) if re.search("[a-z]", name) else {name.lower()}
        own |= {re.sub(r"\s+", joint, name) for joint in ("", "_")}
        if number := re.fullmatch(r"[^\d]+(\d+)", name):
            own.add(number[1])
        if not numbered and len(names) <= 9:
            own.add(str(place))
        for nickname in sorted(own - {name}):
            found.setdefault(nickname, []).append(name)
    return {nickname: owners for nickname, owners in found.items() if nickname not in names}


def _shortened(name: str) -> set[str]:
    words, number = re.findall(r"[^\W\d_]+", name.lower()), "".join(re.findall(r"\d", name))
    stems = {"".join(words), "".join(word[0] for word in words)}
    for word in words:
        stems |= {word[:size] for size in range(1, len(word) + 1)}
        stems |= set(_SHORT.get(word, "").split())
    stems |= {stem + joint + number for stem in stems for joint in ("", "_") if number}
    return {form for stem in stems for form in (stem, stem.title(), stem.upper())}
