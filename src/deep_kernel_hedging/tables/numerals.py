"""Numbers as people write them, with one decimal mark for a whole column."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from numbers import Real

import pandas as pd

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.tables.vocabulary import CURRENCIES, words
from deep_kernel_hedging.text_table import quoted

# Workbooks and Parquet files hold true numbers, which have no decimal mark to decide.
Cell = str | float

_NO_PRICE = re.compile(
    r"[-–—.]*|#?n[/.]?[adv]\.?( n/a)?|nan|<na>|null|none|nil|\\n|k\.a\.|missing|no data"
    r"|(market |bank |public )?(closed|holiday)",
    re.IGNORECASE,
)
_AFFIXES = re.compile(r"(?P<before>\D*?)(?P<digits>[.,]?\d(?:.*\d)?)(?P<after>\D*)")
_NUMBER = {
    # Thousands come in threes, or in India in twos before the last three.
    mark: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?P<gap>[{other}' ])(\d{{3}}(?P=gap))*\d{{3}}"
        rf"|[1-9]\d?([{other}]\d\d)+[{other}]\d{{3}})"
        rf"([{mark}]\d+)?([eE][-+]?\d+)?"
    )
    for mark, other in (".,", ",.")
}


def as_cell(value: object) -> Cell:
    """A value from pandas or a workbook as a float, or else as text."""
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return float(value)
    return "" if value is None or value is pd.NaT or value is pd.NA else str(value).strip()


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else "" if cell != cell else repr(cell).removesuffix(".0")


def is_missing(cell: Cell) -> bool:
    """Whether a cell says that there is no price, as on a holiday."""
    return math.isnan(cell) if isinstance(cell, float) else bool(_NO_PRICE.fullmatch(cell))


def is_number(cell: Cell) -> bool:
    return not is_missing(cell) and bool(_readings(cell)[0])


def parse_numbers(
    cells: Sequence[Cell],
    places: Sequence[str],
    mark: str | None,
    neighbours: Iterable[Cell],
    usual: str | None,
) -> tuple[list[float], str]:
    """The numbers in a column and its decimal mark.

    Where `1.234` could be either, the file's other numbers decide, and failing those the `usual` mark.
    """
    readings, units = zip(*map(_readings, cells), strict=True)
    marks = [mark] if mark else list(".,")
    counts = {mark: sum(mark in reading for reading in readings) for mark in marks}
    best = max(marks, key=counts.__getitem__)
    first_unit = next(filter(None, units), "")
    for cell, place, reading, unit in zip(cells, places, readings, units, strict=True):
        if best not in reading:
            why = f" with the decimal {'point' if best == '.' else 'comma'} of its column" if reading else ""
            raise InputError(f"{place}: {quoted(cell)} is not a price{why}. Correct it, or leave it empty.")
        if unit not in ("", first_unit):
            raise InputError(f"{place}: {quoted(cell)} is not in {first_unit} like the prices before it.")
    if counts.get(".") == counts.get(","):
        doubtful = next((i for i, reading in enumerate(readings) if reading["."] != reading[","]), None)
        if doubtful is not None:
            settled = _mark_of(neighbours) or (usual if usual and usual in str(cells[doubtful]) else None)
            if not settled:
                low, high = sorted(readings[doubtful].values())
                problem = f"{places[doubtful]}: {quoted(cells[doubtful])} may mean {low:g} or {high:g}."
                raise InputError(problem, decimal=("point", "comma"))
            best = settled
    return [reading[best] for reading in readings], best


def _mark_of(cells: Iterable[Cell]) -> str | None:
    readings = (_readings(cell.rstrip("%KMB"))[0] for cell in cells if isinstance(cell, str))
    marks = {mark for reading in readings if len(reading) == 1 for mark in reading}
    return marks.pop() if len(marks) == 1 else None


@lru_cache(maxsize=4096)
def _readings(cell: Cell) -> tuple[dict[str, float], str]:
    """A cell's value under each decimal mark that can read it, and its currency."""
    if isinstance(cell, float):
        return {".": cell, ",": cell}, ""
    # Only full-width forms and spaces are folded: a footnote's ¹ must not become a digit.
    if len(cell) > 60 or (not cell.isascii() and "No" in map(unicodedata.category, cell)):
        return {}, ""
    text = unicodedata.normalize("NFKC", cell).replace("’", "'").replace("−", "-").replace("–", "-")
    parts = _AFFIXES.fullmatch(re.sub(r"(?<=[^\W\d_]{2})\.(?=\d)|[.,]-$", " ", text))
    if not parts:
        return {}, ""
    around = parts["before"] + parts["after"]
    unit = re.sub(r"[-+(). ]", "", around)
    letters = "".join(letter for letter in unit if unicodedata.category(letter) != "Sc")
    dollar = len(letters) == 1 and unit.endswith("$")
    if letters and not dollar and not (letters.isalpha() and "".join(words(letters.lower())) in CURRENCIES):
        return {}, ""
    sign = -1 if "-" in around or "(" in parts["before"] else 1
    digits = parts["digits"]
    return {
        mark: sign * float(re.sub(f"[{other}' ]", "", digits).replace(",", "."))
        for mark, other in (".,", ",.")
        if _NUMBER[mark].fullmatch(digits)
    }, unit
