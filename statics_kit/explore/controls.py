"""The sliders and menus of a live view.

A control's "setting" is the number that says where it is: a slider's value or a menu's index.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from decimal import Decimal

import ipywidgets as widgets

from ..drawing.page import html_text
from ..drawing.scene import runs, symbol, unmarked
from ..errors import InputError, suggest
from ..maths.notations import ITALIC, SUBSCRIPT, split_name
from ..values.figures import figure, with_unit
from ..values.reading import Value
from .problem import as_argument
from .ranges import Choices, Range


def read_labels(labels: object, names: Collection[str]) -> dict[str, str]:
    """Check a user's labels. Return every control's label, with symbols marked as in a drawing."""
    if not isinstance(labels, Mapping):
        raise InputError("live, labels: give a dictionary, like {'a': 'Position of the load'}.")
    found = {name: name for name in names}
    for name, label in labels.items():
        if name not in names:
            raise InputError(f"live, labels: there is no control {name!r}. {suggest(name, names)}")
        if not (isinstance(label, str) and label.strip() and label.isprintable()):
            raise InputError(f"live, labels: give {name} one line of text, not {label!r}.")
        found[name] = re.sub(r"\w+", _as_symbol, label)
    return found


def _as_symbol(word: re.Match[str]) -> str:
    """Mark a word such as A_bronze or delta_B as a symbol, and leave any other as it is."""
    letter, subscript = split_name(word[0])
    return symbol(letter, subscript) if "_" in word[0] and len(letter) == 1 else word[0]


def labelled(label: str) -> dict[str, object]:
    """Return the keywords that give a widget a label."""
    forms = {ITALIC: "<i>{}</i>", SUBSCRIPT: '<span class="sk-below">{}</span>', "": "{}"}
    marked_up = "".join(forms[mark].format(html_text(run)) for mark, run in runs(label))
    return {
        "description": marked_up,
        "description_allow_html": marked_up != label,
        "tooltip": unmarked(label),
        "style": {"description_width": "initial"},
    }


def make_control(name: str, label: str, values: Range | Choices, start: Value) -> widgets.Widget:
    """Return a slider for a range or a menu for choices, set as near to `start` as it can be."""
    if isinstance(values, Choices):
        options = list(zip(values.labels, values.values, strict=True))
        return widgets.Dropdown(options=options, index=values.find(start) or 0, **labelled(label))
    size = values.low if start is None else values.size(start, f"live, the default {name}")
    shown = (Decimal(f"{number:.6g}").normalize() for number in (values.low, values.step, size))
    places = max(-int(number.as_tuple().exponent) for number in shown)
    return widgets.FloatSlider(
        value=min(max(size, values.low), values.high),
        min=values.low,
        max=values.high,
        step=values.step,
        readout_format=f".{max(places, 0)}f" if places < 7 else ".4~g",
        continuous_update=True,
        **labelled(values.title(label)),
    )


def setting_trait(control: widgets.Widget) -> str:
    """Return the name of the trait that holds a control's setting."""
    return "index" if isinstance(control, widgets.Dropdown) else "value"


def value_at(setting: float, values: Range | Choices) -> Value:
    """Return the value that a setting stands for."""
    if isinstance(values, Choices):
        return values.values[int(setting)]
    # A browser adds steps up in floats, and sends 0.30000000000000004.
    return values.value(float(f"{setting:.13g}") if abs(setting) > 1e-9 * values.step else 0.0)


def setting_for(value: Value, values: Range | Choices, where: str) -> float:
    """Return the setting that stands for a value. It is an error if there is none."""
    if isinstance(values, Choices):
        index = values.find(value)
        index = values.find(as_argument(value)) if index is None else index
        if index is None:
            raise InputError(f"{where}: {value!r} is not a choice. {suggest(value, values.labels)}")
        return index
    size = values.size(value, where)
    if not values.low <= size <= values.high:
        low, high = (with_unit(figure(x, 6), values.unit_label) for x in (values.low, values.high))
        raise InputError(
            f"{where}: {value} is outside the slider, which runs from {low} to {high}."
        )
    return size
