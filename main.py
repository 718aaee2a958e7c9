"""Start STM Bench from a checkout: the window, or a command. The first start installs what it needs into .venv."""

import sys

from cli import bootstrap

if __name__ == "__main__":
    if not bootstrap.has_requirements():
        sys.exit(bootstrap.run_in_venv([__file__, *sys.argv[1:]]))
    from cli.main import main

    sys.exit(main())
