"""The model-labelled sets of student-style inputs. docs/benchmarks.md gives the method."""

import re

import pytest

from ..student_inputs.scoring import counts, outcomes


@pytest.mark.parametrize("name", ["set_1", "set_2", "set_3", "set_4"])
def test_right_inputs_pass_and_wrong_ones_have_their_slip_named(name):
    found = list(outcomes(name))
    assert len(found) == 200
    assert [o.typed for o in found if o.verdict in ("refused", "wrongly accepted")] == []
    score, wrong = counts(found), sum(outcome.label != "right" for outcome in found)
    assert score["named"] >= 0.85 * wrong and score["misdiagnosed"] < 0.02 * wrong, score
    assert not [o.typed for o in found if re.search(r"not right\.$", repr(o.feedback))]
