import sys

from deep_kernel_hedging.cli import main

sys.exit(main())
