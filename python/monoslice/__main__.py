"""The `monoslice` command."""

import sys

from . import _native


def main() -> int:
    """Run the command line, and return its exit status."""
    return _native.main(["monoslice", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
