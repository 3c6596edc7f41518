"""A trained hedger on real prices."""

from deep_kernel_hedging.live.positions import hedge

__all__ = ["hedge"]
