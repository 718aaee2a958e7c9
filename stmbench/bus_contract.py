"""Try two gateways or cards that share a bus against docs/gateway.md: `python -m stmbench.bus_contract URL URL`."""

import argparse
import sys
from collections.abc import Sequence

from core.errors import InputError
from drivers.bus.contract import ONBOARD, STM, try_contract
from drivers.link import LinkError


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m stmbench.bus_contract", description=__doc__)
    parser.add_argument("first", metavar="URL", help=f"the end that has address {ONBOARD}")
    parser.add_argument("second", metavar="URL", help=f"the end that has address {STM}")
    args = parser.parse_args(arguments)
    broken = False
    try:
        for duty, problem in try_contract(args.first, args.second):
            print(f"FAIL  {duty}: {problem}" if problem else f"PASS  {duty}", flush=True)
            broken = broken or bool(problem)
    except (InputError, LinkError) as error:
        print(f"stmbench: {error}", file=sys.stderr)
        return 2
    return 1 if broken else 0


if __name__ == "__main__":
    sys.exit(main())
