"""Tables of text, read from and written for spreadsheet programs."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ...errors import InputError

if TYPE_CHECKING:
    from openpyxl.cell import Cell

Rows = list[list[str]]

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Where a list is separated by semicolons, Excel starts a new cell after one, even in a name.
_START, _FORMULA = r"(?:^|(?<=[;\t])(?=\S))", r"\s*[-=+@]"
SAVE_AS = 'Save it as "CSV UTF-8" or as .xlsx.'


def decode(data: bytes) -> tuple[str, bool]:
    """Return a file's text, and whether Windows-1252 had to be assumed."""
    encodings = [name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)][:1]
    if not encodings and b"\0" in data:
        encodings = ["utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"]
    for name in encodings or ["utf-8", "cp1252"]:
        try:
            text = data.decode(name)
        except UnicodeDecodeError as error:
            rest = data.decode(name, "replace")
            is_mostly_right = len(re.findall("[^\0-\x7f]", rest)) > 2 * rest.count("\ufffd")
            if name == "utf-8" and is_mostly_right:
                line = data.count(b"\n", 0, error.start) + 1
                reason = f"line {line} is not UTF-8, as the rest is."
                raise InputError(reason, advice=SAVE_AS) from None
            continue
        if "\0" not in text:
            return text.rstrip("\x1a"), name == "cp1252"
    raise InputError("it is not text in UTF-8, UTF-16 or Windows-1252.", advice=SAVE_AS)


def split_text(text: str, delimiter: str) -> Rows:
    """Return every row of a CSV or TSV file. The last is blank, unless a quote is left open."""
    lines = io.StringIO(text + "\n\n", newline="")
    try:
        return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"it cannot be read as a table ({error}).", advice=SAVE_AS) from None


def workbook_sheets(data: bytes, zeros_only: bool = False) -> dict[str, Rows]:
    """Return each visible sheet of an .xlsx file, as the text that it shows.

    With `zeros_only`, no format is heeded but one such as 000000.
    """
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter
            shown = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
            typed = openpyxl.load_workbook(io.BytesIO(data))
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise
        reason = f"it is not a readable .xlsx workbook ({error})."
        raise InputError(reason, advice=SAVE_AS) from None

    def text(cell: Cell) -> str:
        value = cell.value
        if value is None and cell.data_type == "n":  # empty, or a formula that was never calculated
            value = typed[cell.parent.title][cell.coordinate].value
        if type(value) not in (int, float) or value != int(value):
            return "" if value is None else str(value)
        if abs(value) >= 1e15:
            return f"{value:.5E}"  # a spreadsheet keeps only 15 digits
        if value < 0 or (zeros_only and cell.number_format.strip("0")):
            return str(int(value))
        return _formatted(str(int(value)), cell.number_format)

    sheets = {}
    for sheet in shown.worksheets:
        if sheet.sheet_state == "visible":
            sheets[sheet.title] = [list(map(text, row)) for row in sheet.iter_rows(min_row=1)]
    return sheets


def _formatted(digits: str, form: str) -> str:
    """Show a whole number in a format such as "S"0000000 or 000-0000. Others are not for ids."""
    piece = r'"[^"]*"|\\.|[-0#/ ()]'
    form = re.sub(r"^(\[[^]<>=]*\])+", "", form.split(";")[0])  # a colour or a language
    pieces = re.findall(piece, form)
    places = [i for i, each in enumerate(pieces) if each in ("0", "#")]
    if "".join(pieces) != form or not places:
        return digits
    shown = [each.strip('"').removeprefix("\\") for each in pieces]
    for i in reversed(places):
        taken = digits if i == places[0] else digits[-1:]
        shown[i] = taken or pieces[i].strip("#")
        digits = digits[:-1]
    return "".join(shown)


def plain_heading(cell: str) -> str:
    """Reduce a heading to its letters and digits, so that "Student ID" becomes "studentid"."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", cell).casefold())


def unguarded(cell: str) -> str:
    """Remove the apostrophe that `to_csv` puts before text that looks like a formula."""
    return re.sub(rf"{_START}'(?={_FORMULA})", "", cell)


def to_csv(rows: Iterable[Iterable[str | float]], quoted: bool = False) -> bytes:
    """Return a CSV file that Excel opens as UTF-8, and in which no text can act as a formula."""

    def cell(value: str | float) -> str:
        if not isinstance(value, str):
            return f"{value:.6g}"
        return re.sub(rf"{_START}(?={_FORMULA})", "'", value)

    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL if quoted else csv.QUOTE_MINIMAL)
    writer.writerows(map(cell, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")
