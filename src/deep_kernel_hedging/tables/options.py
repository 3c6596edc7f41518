"""The options that settle an ambiguous file. Each is a flag, a key of the config and a keyword."""

import codecs
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from deep_kernel_hedging.errors import ArgumentError, InputError, check_number
from deep_kernel_hedging.text_table import listed as listed


def option(description: str) -> Any:
    """A field of `Options`, with the `description` that `--help` shows."""
    return field(default=None, metadata={"help": description})


@dataclass(frozen=True, kw_only=True)
class Options:
    """What the user said about any file. A column is given by its name, or by its number counted from 1."""

    symbol: str | None = option("the ticker to take from a file that holds several")
    date_format: str | None = option("how dates are written, such as %%d/%%m/%%Y or %%m/%%d/%%Y")
    decimal: str | None = option("the decimal mark: point or comma")
    sheet: str | None = option("the name of the sheet in a workbook")
    encoding: str | None = option("the encoding of a text file, such as cp1251")

    def __post_init__(self) -> None:
        for name, value in vars(self).items():  # A config turns a ticker such as 7203 into a number.
            object.__setattr__(self, name, None if value is None else str(value))
        if self.decimal in (".", ","):
            object.__setattr__(self, "decimal", "point" if self.decimal == "." else "comma")
        if self.decimal not in (None, "point", "comma"):
            raise ArgumentError("decimal", f"must be 'point' or 'comma'; got {self.decimal!r}.")
        if self.date_format is not None and not _gives_whole_dates(self.date_format):
            problem = f"must give day, month and year, such as %d/%m/%Y; got {self.date_format!r}."
            raise ArgumentError("date_format", problem)
        try:
            "".encode(codecs.lookup(self.encoding or "utf-8").name)
        except (LookupError, ValueError):
            problem = f"must name a text encoding, such as utf-8 or cp1252; got {self.encoding!r}."
            raise ArgumentError("encoding", problem) from None

    def positive(self, name: str) -> float | None:
        """The option `name` as a number above zero, if it was given."""
        if (text := getattr(self, name)) is None:
            return None
        check_number(name, float(text) if text.replace(".", "", 1).isdecimal() else text, above=0)
        return float(text)

    def column_of(self, role: str) -> str | None:
        """The column that the user chose for a schema's `role`."""
        return getattr(self, column_option(role), None)


def column_option(role: str) -> str:
    """The name of the option that chooses the column of `role`."""
    return "column" if role == "price" else f"{role}_column"


def _gives_whole_dates(date_format: str) -> bool:
    day = datetime(2013, 11, 24)
    try:
        return datetime.strptime(day.strftime(date_format), date_format.replace("%z", "")) == day
    except Exception:  # A repeated directive fails inside `re`, with an error of that module's own.
        return False


class AmbiguityError(InputError):
    """No longer raised. It goes when `dkh hedge` has stopped importing it."""
