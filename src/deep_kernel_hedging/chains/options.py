"""The options that settle an ambiguous file of quotes."""

from dataclasses import dataclass, field
from typing import Any

from deep_kernel_hedging.errors import ArgumentError, check_number
from deep_kernel_hedging.history.periods import parse_date
from deep_kernel_hedging.tables.options import Options


def _option(description: str) -> Any:
    return field(default=None, metadata={"help": description})


@dataclass(frozen=True, kw_only=True)
class QuoteOptions:
    """What the user said about a file. A column is given by its name, or by its number counted from 1."""

    underlying_file: str | None = _option("daily closes of the underlying, where the quotes have none")
    symbol: str | None = _option("the underlying to take from a file that holds several")
    date: str | None = _option("the day of the quotes, such as 2024-03-15, where the file does not say")
    strike_scale: str | None = _option("what the strikes were multiplied by, such as 1000")
    column: str | None = _option("the column of option prices, in place of the mid of bid and ask")
    bid_column: str | None = _option("the column of bids")
    ask_column: str | None = _option("the column of asks")
    date_column: str | None = _option("the column of the quotes' dates")
    expiry_column: str | None = _option("the column of expiry dates")
    type_column: str | None = _option("the column that says call or put")
    strike_column: str | None = _option("the column of strikes")
    underlying_column: str | None = _option("the column of the underlying's price")
    contract_column: str | None = _option("the column that names each contract")
    date_format: str | None = _option("how dates are written, such as %%d/%%m/%%Y or %%m/%%d/%%Y")
    decimal: str | None = _option("the decimal mark: point or comma")
    sheet: str | None = _option("the name of the sheet in a workbook")
    encoding: str | None = _option("the encoding of a text file, such as cp1251")

    def __post_init__(self) -> None:
        for name, value in vars(self).items():  # a config turns a ticker such as 510050 into a number
            object.__setattr__(self, name, None if value is None else str(value))
        Options(date_format=self.date_format, decimal=self.decimal, encoding=self.encoding)
        if self.date is not None:
            parse_date("date", self.date)
        if self.strike_scale is not None:
            is_number = self.strike_scale.replace(".", "", 1).isdecimal()
            check_number(
                "strike_scale", float(self.strike_scale) if is_number else self.strike_scale, above=0
            )
        for one, other in (
            ("underlying_file", "underlying_column"),
            ("date", "date_column"),
            ("column", "bid_column"),
            ("column", "ask_column"),
        ):
            if getattr(self, one) is not None and getattr(self, other) is not None:
                raise ArgumentError(one, f"takes the place of {other}. Give one of the two.")

    def column_of(self, role: str) -> str | None:
        return getattr(self, column_option(role), None)


def column_option(role: str) -> str:
    return "column" if role == "price" else f"{role}_column"
