"""A trained hedger on real prices."""

from deep_kernel_hedging.live.book import hedge_book
from deep_kernel_hedging.live.book_file import read_book
from deep_kernel_hedging.live.contract import Contract
from deep_kernel_hedging.live.positions import hedge

__all__ = ["Contract", "hedge", "hedge_book", "read_book"]
