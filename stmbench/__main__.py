"""The `stmbench` command, also as `python -m stmbench`. The name is the same in a checkout and in the wheel."""

import sys

from cli.main import main

if __name__ == "__main__":
    sys.exit(main())
