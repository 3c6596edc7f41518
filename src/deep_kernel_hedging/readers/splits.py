"""Closes adjusted for the splits that their file declares."""

import re

import numpy as np
import pandas as pd

from deep_kernel_hedging.errors import InputError, warn
from deep_kernel_hedging.history.checks import some_dates
from deep_kernel_hedging.readers.price_layout import PriceLayout
from deep_kernel_hedging.readers.price_names import is_adjusted_close, is_split_ratio
from deep_kernel_hedging.tables.cells import Row
from deep_kernel_hedging.tables.numerals import is_missing
from deep_kernel_hedging.tables.vocabulary import words
from deep_kernel_hedging.text_table import quoted

_RATIO = re.compile(r"(\d*\.?\d+(?:e[-+]?\d+)?)(?:[- ]*(?::|/|for)[- ]*(\d*\.?\d+))?", re.IGNORECASE)
PLAIN_MOVE = 0.15  # a log return that a day's trading hardly ever gives


def adjust_for_splits(
    prices: pd.Series,
    layout: PriceLayout,
    rows: list[Row],
    dates: pd.DatetimeIndex,
    columns: list[int],
    *,
    as_is: bool,
) -> tuple[pd.Series, dict[pd.Timestamp, float]]:
    """The prices of the latest share, and the new shares for each old one on the day of each split.

    `dates` are those of `rows`, and `columns` those of the prices' ticker.

    Providers differ on whether their closes are adjusted already, and on whether two for one is 2 or 0.5.
    The moves on the days of the splits tell. Prices to be taken `as_is` only get a warning.
    """
    column = next((i for i in columns if is_split_ratio(layout.name(i))), None)
    if column is None or is_adjusted_close(prices.name):
        return prices, {}
    name, usable = layout.name(column), prices[np.isfinite(prices) & (prices > 0)]
    declared = pd.Series([_ratio(layout, row, column) for row in rows], dates).groupby(level=0).max()
    ratios = _splits(declared)
    at = usable.index.searchsorted(ratios.index)
    inside = (at > 0) & (at < len(usable))
    ratios, at = ratios[inside], at[inside]
    moves, sizes = np.diff(np.log(usable.to_numpy()))[at - 1], np.log(ratios.to_numpy())
    left = {power: np.abs(moves + power * sizes).sum() for power in (0, 1, -1)}
    power = min(left, key=left.__getitem__)
    # yfinance's closes, and ratios that are upside down, are adjusted only on evidence beyond doubt.
    doubtful = power == -1 or words(name) == ["stock", "splits"]
    if power == 0 or (doubtful and left[0] < max(PLAIN_MOVE, 3 * left[power])):
        return prices, ratios.to_dict()
    if as_is:
        warn(
            f"The split(s) that {quoted(name)} declares on {some_dates(ratios.index)} are not applied, since "
            "the calendar rows takes the rows as they are. Name another calendar to adjust for them."
        )
        return prices, {}
    divisor = np.ones(len(prices))
    for date, ratio in ratios.items():
        divisor[prices.index < date] *= ratio**power
    warn(
        f"Adjusted the closes for the split(s) that {quoted(name)} declares on {some_dates(ratios.index)}. "
        "Earlier prices are now those of today's share."
    )
    # Rounded, so that 61.625 / 1.25 prints as 49.3.
    adjusted = (prices / divisor).map(lambda price: float(f"{price:.14g}"))
    return prices.where(divisor == 1, adjusted), (ratios**power).to_dict()


def _splits(declared: pd.Series) -> pd.Series:
    """The ratio on each day of a split. A value that lasts for days is a running factor, as CRSP's is."""
    if (declared.diff().eq(0) & declared.ne(1)).any():
        declared = declared.dropna()
        declared = declared.shift() / declared
    return declared[declared.notna() & declared.ne(1)]


def _ratio(layout: PriceLayout, row: Row, column: int) -> float:
    """New shares for each old one, from `1.25`, `5:4` or `5 for 4`. NaN for none, which some write as 0."""
    if is_missing(row.cell(column)):
        return np.nan
    if not (parts := _RATIO.fullmatch(row.text(column).replace(",", "."))):
        raise InputError(
            f"{layout.table.place(row.number)}: {quoted(row.text(column))} under "
            f"{quoted(layout.name(column))} is not the ratio of a split, such as 2 or 3:2. Correct it, or "
            "remove the column."
        )
    new, old = float(parts[1]), float(parts[2] or 1)
    return new / old if 0 < new < np.inf and old else np.nan
