import sys

from deep_kernel_hedging.cli import main

if __name__ == "__main__":
    sys.exit(main())
