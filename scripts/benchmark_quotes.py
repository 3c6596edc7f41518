"""Time `data=chain` on a made-up file in OptionMetrics' columns, beside a bare `pandas.read_csv` of it.

usage: python scripts/benchmark_quotes.py [MILLIONS OF QUOTES]
"""

import gzip
import resource
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
from scipy.special import ndtr

EXPIRIES, STRIKES = 10, 100  # listed at a time, each as a call and a put


def write(folder: Path, count: int) -> None:
    random, dates = (
        np.random.default_rng(0),
        pd.bdate_range("2010-01-04", periods=count // (2 * EXPIRIES * STRIKES)),
    )
    shocks = random.normal(size=len(dates))
    volatilities = 0.18 * np.exp(pd.Series(-0.7 * shocks).ewm(halflife=30).mean().to_numpy() * 2)
    spots = (2000 * np.exp(np.cumsum(0.011 * shocks))).round(2)
    pd.Series(spots, dates.rename("Date"), name="Close").to_csv(folder / "closes.csv")
    fridays = pd.date_range(dates[0], periods=len(dates) // 20 + 2 * EXPIRIES, freq="WOM-3FRI")
    month, side, rung = (one.ravel() for one in np.mgrid[:EXPIRIES, 1:-2:-2, -STRIKES // 2 : STRIKES // 2])
    with gzip.open(folder / "quotes.csv.gz", "wb", compresslevel=1) as file:
        for date, spot, volatility in zip(dates, spots, volatilities, strict=True):
            number = fridays.searchsorted(date, "right") + month
            expiry, strike = fridays[number], 5 * (round(spot / 5) + rung)
            deviation = volatility * np.sqrt((expiry - date).days.to_numpy() / 365)
            d1 = np.log(spot / strike) / deviation + deviation / 2
            price = side * (spot * ndtr(side * d1) - strike * ndtr(side * (d1 - deviation)))
            columns = {
                "secid": np.full(len(side), 108105),
                "date": np.full(len(side), f"{date:%Y-%m-%d}"),
                "exdate": fridays.strftime("%Y-%m-%d").to_numpy()[number],
                "cp_flag": np.where(side > 0, "C", "P"),
                "strike_price": 1000 * strike,
                "best_bid": (price - 0.1).clip(0).round(2),
                "best_offer": (price + 0.1).round(2),
                "volume": random.integers(1000, size=len(side)),
                "delta": (side * ndtr(side * d1)).round(6),
                "optionid": 100_000 * number + 2 * strike + (side > 0),
            }
            pyarrow.csv.write_csv(
                pa.table(columns), file, pyarrow.csv.WriteOptions(include_header=date == dates[0])
            )


def bare(folder: Path) -> None:
    pd.read_csv(folder / "quotes.csv.gz")


def prepared(folder: Path) -> None:
    from deep_kernel_hedging import ChainData, read_quotes

    warnings.simplefilter("ignore")
    data = ChainData(read_quotes(folder / "quotes.csv.gz", underlying_file=folder / "closes.csv"))
    print(f"{len(data.train) + len(data.test):,} holding periods")


def measured(work: Callable[[Path], None], folder: Path) -> tuple[float, float, float]:
    """Seconds on the clock and of the CPU, imports included, and the process's peak in GB."""
    started, used = time.perf_counter(), time.process_time()
    work(folder)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - started, time.process_time() - used, peak / 1e9


def main() -> None:
    count = round(1e6 * float(sys.argv[1] if sys.argv[1:] else 5))
    with tempfile.TemporaryDirectory() as name:
        write(Path(name), count)
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
            theirs, ours = (pool.submit(measured, work, Path(name)).result() for work in (bare, prepared))
    for label, (clock, cpu, peak) in (("pandas.read_csv alone", theirs), ("Read and prepared", ours)):
        print(f"{label}: {count:,} quotes in {clock:.1f} s ({cpu:.1f} s of CPU) and {peak:.1f} GB")
    print(f"Ratio of CPU time: {ours[1] / theirs[1]:.1f}")


if __name__ == "__main__":
    main()
