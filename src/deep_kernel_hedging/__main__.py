import sys

from deep_kernel_hedging.cli import script

if __name__ == "__main__":
    sys.exit(script())
