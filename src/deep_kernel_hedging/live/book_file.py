"""A book of options from a file, as `Contract`s."""

from typing import Any

import pandas as pd

from deep_kernel_hedging.errors import warn
from deep_kernel_hedging.live.contract import Contract
from deep_kernel_hedging.readers.book_sections import NOTES
from deep_kernel_hedging.readers.books import understand_book
from deep_kernel_hedging.tables.schema import Source
from deep_kernel_hedging.text_table import counts_in_words


def read_book(
    path: Source,
    *,
    date_format: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    **options: Any,
) -> list[Contract]:
    """Read the options in a CSV, text, Excel or Parquet file, or in a DataFrame, in their order.

    Their terms come from the columns `type`, `strike`, `expiry` and `quantity`, and perhaps `start` and
    `premium`, or from their symbols. Quantities are in units of the underlying. Shares are no `Contract`, so
    a warning gives their number. The keywords are the flags of `dkh book`, such as `symbol`.
    """
    reading = understand_book(path, date_format=date_format, decimal=decimal, encoding=encoding, **options)
    if shares := reading.content.query("type == 'shares'")["quantity"].sum():
        warn(f"The book holds {shares:,.10g} shares, which are not among its options. Give them as held.")
    if reading.dropped.keys() - {NOTES}:
        warn(f"Rows of the book were left out: {counts_in_words(reading.dropped)}.")
    return contracts(reading.content)


def contracts(book: pd.DataFrame) -> list[Contract]:
    """The options among the rows of `book`, which is what `understand_book` gives."""
    rows = book[book["type"] != "shares"].astype(object)
    return [
        Contract(put=row.pop("type") == "put", **row)
        for row in rows.where(rows.notna(), None).to_dict("records")
    ]
