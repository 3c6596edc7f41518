"""The mistakes that a user can make, as exceptions that name the cause."""

import math
import warnings
from numbers import Integral, Real


class InputError(ValueError):
    """A mistake in what the user supplied. The commands print it without a traceback and exit with 2."""


class ArgumentError(InputError):
    """One argument is impossible. Its name is kept apart so that a config can report the whole key."""

    def __init__(self, name: str, problem: str) -> None:
        super().__init__(name, problem)
        self.name = name
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.name} {self.problem}"


class DivergedError(RuntimeError):
    """A loss or a result is NaN or infinite."""


class Stopped(BaseException):
    """A signal, whose number is the argument, ended the command."""


class DataWarning(UserWarning):
    """The prices are usable, but something in them deserves a look."""


def warn(message: str) -> None:
    # One place of origin, so that Python shows a remark once although the prices are checked again.
    warnings.warn(message, DataWarning, stacklevel=1)


def check_kind(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise ArgumentError(name, f"must be a {kind.__name__}, in a config by its _target_; got {value!r}.")


def check_number(
    name: str,
    value: object,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
    whole: bool = False,
) -> None:
    """Raise an `ArgumentError` unless `value` is a finite number within the given bounds."""
    if isinstance(value, Integral if whole else Real) and not isinstance(value, bool):
        number = float(value)
        if (
            math.isfinite(number)
            and (above is None or number > above)
            and (at_least is None or number >= at_least)
            and (below is None or number < below)
            and (at_most is None or number <= at_most)
        ):
            return
    bounds = {"above": above, "at least": at_least, "below": below, "at most": at_most}
    limits = " and ".join(f"{word} {bound:,}" for word, bound in bounds.items() if bound is not None)
    wanted = "a whole number" if whole else "a finite number"
    raise ArgumentError(name, f"must be {wanted}{', ' + limits if limits else ''}; got {value!r}.")
