"""Whether a subclass has changed a method that the compiled path stands in for."""

from collections.abc import Callable, Iterable
from typing import TypeVar

Method = TypeVar("Method", bound=Callable)


def same_in_training(method: Method) -> Method:
    """Marks an override that does just what the inherited method does while gradient steps are taken.

    A hedger that swaps its head in `finish` marks its `forward` or `outputs` so, and its fit stays compiled.
    """
    method.same_in_training = True  # type: ignore[attr-defined]
    return method


def overridden(instance: object, base: type, names: Iterable[str], *, training: bool = True) -> str | None:
    """Says which of the methods `names` of `instance` is not that of `base`, if any."""
    for name in names:
        for holder in (instance, *type(instance).__mro__):
            method = vars(holder).get(name)
            if method is getattr(base, name):
                break
            if method is not None and not (training and hasattr(method, "same_in_training")):
                return f"{type(instance).__name__} overrides {name}"
    return None
