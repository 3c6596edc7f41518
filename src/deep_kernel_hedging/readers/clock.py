"""Times of day that stand in a column of their own."""

import re

import pandas as pd

from deep_kernel_hedging.readers.price_layout import PriceLayout
from deep_kernel_hedging.tables.cells import Row
from deep_kernel_hedging.tables.vocabulary import CLOCK, mentions

_WRITTEN = re.compile(
    r"(?:1899-12-3\d |1900-01-01 )?(\d\d?)[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)?",
    re.IGNORECASE,
)


def with_times(moments: pd.DatetimeIndex, layout: PriceLayout, rows: list[Row]) -> pd.DatetimeIndex:
    """The dates of `rows` with their times: those of a column named for them, or of the next one."""
    if (moments != moments.normalize()).any():
        return moments
    named = [i for i, name in enumerate(layout.names) if i != layout.date_column and mentions(name, CLOCK)]
    for column in [*named, layout.date_column + 1]:
        texts = [row.text(column) for row in rows]
        if column in named and all(re.fullmatch(r"\d{1,6}", text) for text in texts):  # 930 or 093000
            width = 4 if max(map(len, texts)) <= 4 else 6
            texts = [":".join(re.findall("..", text.zfill(width))) for text in texts]
        seconds = [_seconds(text) for text in texts]
        if None not in seconds:
            return moments + pd.to_timedelta(seconds, unit="s")
    return moments


def _seconds(text: str) -> int | None:
    if not (time := _WRITTEN.fullmatch(text)):
        return None
    hour, minute, second = (int(part or 0) for part in time.groups()[:3])
    if time[4]:
        hour = hour % 12 + 12 * (time[4] in "Pp")
    return min(3600 * hour + 60 * minute + second, 86_399) if hour <= 24 and minute < 60 else None
