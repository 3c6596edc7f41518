"""What a desk knows besides the closes: the cost of carry, and implied volatility."""

from dataclasses import dataclass, replace
from typing import Self

import pandas as pd

from deep_kernel_hedging.errors import ArgumentError, check_number, spelling
from deep_kernel_hedging.history.base import History

# Each bound lies where a figure must have been meant in percent.
MOST_RATE, MOST_VOLATILITY = 1, 5


@dataclass(frozen=True, eq=False)
class Terms:
    """Rates and volatilities are yearly, as 0.05, and a year is that of the history's calendar.

    Attributes:
        rate: The interest rate, continuous. Without one it is the hedger's own.
        dividend_yield: The underlying's yield, continuous; for a currency, the foreign rate.
        futures: Whether the prices are a future's, which costs nothing to hold.
        volatility: The options' implied volatility now.
        implied: A daily history of implied volatility, in percent.
    """

    rate: float | None = None
    dividend_yield: float | None = None
    futures: bool = False
    volatility: float | None = None
    implied: pd.Series | History | None = None

    def __post_init__(self) -> None:
        for name, most in (
            ("rate", MOST_RATE),
            ("dividend_yield", MOST_RATE),
            ("volatility", MOST_VOLATILITY),
        ):
            if (value := getattr(self, name)) is not None:
                check_number(name, value, above=0 if name == "volatility" else None)
                if abs(value) >= most:
                    raise ArgumentError(name, f"is a fraction: for {value:g}% give {value / 100:g}.")
        if self.futures not in (True, False):
            raise ArgumentError("futures", f"must be true or false; got {self.futures!r}.")
        if self.futures and self.dividend_yield:
            raise ArgumentError(
                "futures",
                f"says that the price allows for dividends. Leave out {spelling('dividend_yield')}.",
            )

    def with_rate(self, rate: float) -> Self:
        """These terms, with `rate` if they have none."""
        return replace(self, rate=rate) if self.rate is None else self

    @property
    def interest(self) -> float:
        """What cash earns in a year."""
        return self.rate or 0.0

    @property
    def payout(self) -> float:
        """The yield that the formulas take. A future is priced as an asset that pays out the interest."""
        return self.interest if self.futures else self.dividend_yield or 0.0

    @property
    def drift(self) -> float:
        """How fast the forward price grows with the time to expiry."""
        return self.interest - self.payout

    def describe(self, clock: str) -> str:
        """What an answer assumed, in a sentence. `clock` says what a year is."""
        payout = "the prices are a future's" if self.futures else f"a dividend yield of {self.payout:.2%}"
        return (
            f"Assumed: European options that are settled at the close, interest of {self.interest:.2%}, "
            f"{payout}, and {clock} in a year."
        )
