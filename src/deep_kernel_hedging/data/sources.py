"""A history's data module from flat settings, as the config gives them."""

from dataclasses import fields
from functools import lru_cache
from pathlib import Path
from typing import Any

import pandas as pd

from deep_kernel_hedging.data.history import HistoryData
from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.history.files import read_prices
from deep_kernel_hedging.history.periods import Split, parse_date
from deep_kernel_hedging.history.sample import sp500_sample
from deep_kernel_hedging.history.yahoo import download_prices
from deep_kernel_hedging.problem import Task

READER_OPTIONS = ("column", "symbol", "date_format", "decimal", "date_column", "sheet", "encoding")


def history_data(
    task: Task,
    *,
    file: str | list[str] | None = None,
    ticker: str | list[str] | None = None,
    sample: bool = False,
    implied_file: str | None = None,
    implied_ticker: str | None = None,
    **settings: Any,
) -> HistoryData:
    """Prices come from `file`, or else `ticker`, or else the S&P 500 `sample`; a list gives several assets.

    `settings` are the options of `read_prices`, the fields of `Split` and the arguments of `HistoryData`.
    """
    split = Split(
        **{field.name: settings.pop(field.name) for field in fields(Split) if field.name in settings}
    )
    given = {name: settings.pop(name, None) for name in READER_OPTIONS}
    options = {name: str(value) for name, value in given.items() if value is not None}
    start, end = (
        None if date is None else f"{parse_date('date', date):%Y-%m-%d}"
        for date in (split.train_start, split.test_end)
    )
    if file is not None:
        prices = [_read(one, options) for one in _listed(file)]
    elif ticker is not None:
        prices = [download_prices(one, start, end) for one in _listed(ticker)]
    elif sample:
        prices = [sp500_sample()]
    else:
        raise InputError("No prices are named. Give data.file=PATH, or data=yahoo data.ticker=SYMBOL.")
    implied = None
    if implied_file is not None:
        implied = _read(str(implied_file), {})
    elif implied_ticker is not None:
        implied = download_prices(str(implied_ticker), start, end)
    return HistoryData(prices, task, split, implied=implied, **settings)


def _listed(value: object) -> list[str]:
    return [str(one) for one in (value if isinstance(value, list | tuple) else [value])]


def _read(file: str, options: dict[str, str]) -> pd.Series:
    path = Path(file).expanduser()
    if not path.is_file():
        return read_prices(path, **options)  # which says what is wrong
    status = path.stat()
    version = (status.st_dev, status.st_ino, status.st_size, status.st_ctime_ns)
    return _read_once(path, version, tuple(options.items()))


@lru_cache(maxsize=16)
def _read_once(path: Path, version: tuple[int, ...], options: tuple[tuple[str, str], ...]) -> pd.Series:
    """A sweep asks for the same file in every run."""
    return read_prices(path, **dict(options))
