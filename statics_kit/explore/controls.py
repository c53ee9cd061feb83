"""The sliders and menus of a live view."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

import ipywidgets as widgets

from ..errors import InputError, suggest
from ..values.figures import figure, with_unit
from ..values.reading import Value
from .problem import as_argument
from .ranges import Choices, Range


def _look(width: str) -> dict[str, Any]:
    return {
        "style": {"description_width": "initial"},
        "layout": {"width": width, "max_width": "100%"},
    }


def make_control(name: str, values: Range | Choices, default: Value, large: bool) -> Any:
    if isinstance(values, Choices):
        options = [
            (label, value) for label, value in zip(values.labels, values.values, strict=True)
        ]
        index = values.find(default) or 0
        return widgets.Dropdown(options=options, index=index, description=name, **_look("auto"))
    start = values.low if default is None else values.size(default, f"live, the default {name}")
    sizes = (values.low, values.step, start)
    places = max(-int(Decimal(f"{size:.6g}").normalize().as_tuple().exponent) for size in sizes)
    return widgets.FloatSlider(
        value=min(max(start, values.low), values.high),
        min=values.low,
        max=values.high,
        step=values.step,
        description=values.title(name),
        readout_format=f".{max(places, 0)}f" if places < 7 else ".4~g",
        continuous_update=True,
        **_look("520px" if large else "340px"),
    )


def make_stepper(large: bool) -> Any:
    return widgets.IntSlider(
        0, min=0, max=1, description="step", **_look("520px" if large else "340px")
    )


def read_control(control: Any, values: Range | Choices) -> Value:
    if isinstance(values, Choices):
        return values.values[control.index]
    # A browser adds steps up in floats, and sends 0.30000000000000004.
    return values.value(
        float(f"{control.value:.13g}") if abs(control.value) > 1e-9 * values.step else 0.0
    )


def setting_for(name: str, values: Range | Choices, value: Value) -> tuple[str, Any]:
    """The trait of a control that `set` must change, and its new value."""
    if isinstance(values, Choices):
        index = values.find(value)
        index = values.find(as_argument(value)) if index is None else index
        if index is None:
            raise InputError(
                f"set, {name}: {value!r} is not a choice. {suggest(value, values.labels)}"
            )
        return "index", index
    size = values.size(value, f"set, {name}")
    if not values.low <= size <= values.high:
        low, high = (with_unit(figure(end, 6), values.unit_label) for end in values[:2])
        raise InputError(
            f"set, {name}: {value} is outside the slider, which runs from {low} to {high}."
        )
    return "value", size
