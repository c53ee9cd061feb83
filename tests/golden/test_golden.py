"""Today's code does what the release did."""

import json

import pytest

from .record import agree, differences, recorded
from .sections import RELEASE, RELEASED, SECTIONS, observed


@pytest.mark.slow
@pytest.mark.parametrize("section", SECTIONS)
def test_its_facts_are_as_recorded(section):
    facts = {case: notes.facts for case, notes in observed(section).items()}
    assert differences(section, facts) == []


def test_every_section_is_recorded():
    assert recorded().keys() == SECTIONS.keys()
    cases = [facts for section in recorded().values() for facts in section.values()]
    assert sum("described" in facts for facts in cases) == 988


def test_the_notebooks_give_back_all_that_was_saved():
    saved = json.loads((RELEASED / RELEASE / "answers.json").read_bytes())["exercises"]
    typed = [sum(entry["typed"].values(), []) for entry in saved.values()]  # noqa: RUF017
    cases = [facts for section in recorded().values() for facts in section.values()]
    assert sorted(facts["typed"] for facts in cases if "typed" in facts) == sorted(typed)


@pytest.mark.parametrize(
    "other", [{"a": [1.000001, "kN"]}, {"a": [1.0, "N"]}, {"b": [1.0, "kN"]}, {"a": 1.0}, None]
)
def test_only_round_off_is_forgiven(other):
    assert agree({"a": [1.0, "kN"]}, {"a": [1.00000001, "kN"]})
    assert not agree({"a": [1.0, "kN"]}, other)
