"""Find the command, run it, and turn a user's mistake into one line and exit status 2."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from core.errors import InputError, nearest
from core.version import VERSION

# Only the module of the chosen command is imported, so that no command pays for Qt or for the others.
COMMANDS = {
    "list": "cli.listing",
    "run": "cli.run",
    "decode": "cli.decode",
    "encode": "cli.encode",
    "serve": "cli.serve",
    "report": "cli.report",
    "faults": "cli.faults",
    "check": "cli.check",
}
USAGE_ERROR = 2
INTERRUPTED = 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _overview() -> str:
    lines = [f"  {name:<8}{import_module(module).HELP}" for name, module in COMMANDS.items()]
    return "\n".join(["With no command, the window opens. Commands (each has --help):", *lines])


def _dispatch(words: list[str]) -> int:
    if words and words[0] in COMMANDS:
        name = f"stmbench {words[0]}"
        command = import_module(COMMANDS[words.pop(0)])
    else:
        if words and words[0].isalpha():
            raise InputError(f"there is no command {words[0]!r}{nearest(words[0], COMMANDS)} (see stmbench --help)")
        name, command = "stmbench", import_module("cli.window")
    parser = _Parser(prog=name, description=command.HELP, formatter_class=argparse.RawDescriptionHelpFormatter)
    if name == "stmbench":
        parser.add_argument("--version", action="version", version=f"stmbench {VERSION}")
        parser.epilog = _overview() if {"-h", "--help"} & set(words) else None
    command.add_arguments(parser)
    status: int = command.run(parser.parse_intermixed_args(words))
    return status


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A device's text must not end a run on a console that cannot show it.
            stream.reconfigure(errors="backslashreplace")
    try:
        return _dispatch(list(sys.argv[1:] if argv is None else argv))
    except InputError as error:
        print("stmbench:", " ".join(str(error).splitlines()), file=sys.stderr)
        return USAGE_ERROR
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as after "| head". Python would complain again when it flushes at exit.
        sys.stdout = io.StringIO()
        return INTERRUPTED
