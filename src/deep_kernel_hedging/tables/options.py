"""The options that settle an ambiguous price file, and the error that asks for one."""

import codecs
import shlex
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from deep_kernel_hedging.errors import ArgumentError, InputError

DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


@dataclass(frozen=True)
class Options:
    """What the user said about a file. `read_prices` describes the fields."""

    column: str | None = None
    symbol: str | None = None
    date_format: str | None = None
    decimal: str | None = None
    date_column: str | None = None
    sheet: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.decimal is not None and self.decimal not in DECIMAL_MARKS:
            raise ArgumentError("decimal", f"must be 'point' or 'comma'; got {self.decimal!r}.")
        if self.date_format is not None and not _gives_whole_dates(self.date_format):
            problem = f"must give day, month and year, such as %d/%m/%Y; got {self.date_format!r}."
            raise ArgumentError("date_format", problem)
        if self.encoding is not None:
            try:
                codecs.lookup(self.encoding)
                "".encode(self.encoding)
            except (LookupError, ValueError):
                problem = f"must name a text encoding, such as utf-8 or cp1252; got {self.encoding!r}."
                raise ArgumentError("encoding", problem) from None


class AmbiguityError(InputError):
    """The prices cannot be read until the user gives an option, which the message spells out."""

    def __init__(self, problem: str, option: str, *values: str) -> None:
        super().__init__(problem, **{option: values})
        self.args = (problem, option, *values)
        self.problem = problem

    def __str__(self) -> str:
        problem, option, *values = self.args
        return f"{problem} Give {spelling(option, *values)}."


def spelling(option: str, *values: str) -> str:
    """An option as the commands and the config take it."""
    flags = " or ".join(f"--{option.replace('_', '-')} {shlex.quote(value)}" for value in values)
    keys = " or ".join(f"data.{option}={shlex.quote(value)}" for value in values)
    return f"{flags} (in the config, {keys})"


def quoted(cell: object) -> str:
    """A piece of the user's file, made short and harmless enough for a message."""
    text = str(cell)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(cells: Iterable[object]) -> str:
    names = [quoted(cell) for cell in cells]
    return ", ".join(names[:10]) + (f" and {len(names) - 10:,} more" if len(names) > 10 else "")


def _gives_whole_dates(date_format: str) -> bool:
    day = datetime(2013, 11, 24)
    try:
        return (
            datetime.strptime(day.strftime(date_format), date_format.replace("%z", "")).date() == day.date()
        )
    except Exception:  # A repeated directive fails inside `re`, with an error of that module's own.
        return False
