"""Learn to hedge an option from little data. docs/python.md shows the API at work.

`__init__.pyi` lists it. Each name is imported when first used, so commands that need no torch start at once.
"""

import sys

import lazy_loader

from deep_kernel_hedging.compat.modules import OldNames

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
sys.meta_path.append(OldNames())
