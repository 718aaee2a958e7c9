"""Find the command, run it, and turn a user's mistake into one line and exit status 2."""

import argparse
import atexit
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from cli.console import note, output_lost
from core.errors import InputError, nearest
from core.version import VERSION
from drivers.pauses import rare_collections

ABOUT = "STM Bench: test the ETCS FFFIS STM interface with the cases of SUBSET-074-2"
# Only the module of the chosen command is imported, so that no command pays for Qt or for the others.
COMMANDS = {
    "list": ("cli.listing", "list the executions of the case library"),
    "show": ("cli.show", "print a case with everything written out, in the columns of the standard"),
    "run": ("cli.run", "run cases against a simulated or a real device"),
    "probe": ("cli.probe", "try a new device step by step, and tell what can be run against it"),
    "decode": ("cli.decode", "decode STM messages or balise telegrams from hex"),
    "encode": ("cli.encode", "build an STM message or a balise telegram, and print its hex"),
    "import": ("cli.importing", "read captures and logs of other tools into a recording, and judge both sides"),
    "listen": ("cli.listen", "record and judge a live bus, without ever sending"),
    "serve": ("cli.serve", "put a simulated on-board or STM on a TCP, serial or CAN link"),
    "report": ("cli.report", "write reports and exports of a recording or a campaign"),
    "compare": ("cli.compare", "compare two recordings message by message"),
    "faults": ("cli.faults", "list the faults of the simulated devices, or show which cases catch each"),
    "check": ("cli.check", "check case files and profiles for mistakes"),
}
USAGE_ERROR = 2
INTERRUPTED = 130
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class _OneValue(argparse.Action):
    """Keeps the last value of a repeated option, as argparse does, but says which one it drops."""

    _given = False

    def __call__(
        self, parser: argparse.ArgumentParser, namespace: argparse.Namespace, values: Any, option: str | None = None
    ) -> None:
        if option and self._given and (earlier := getattr(namespace, self.dest)) != values:
            note(f"{option} is given more than once: {str(values)!r} counts, and {str(earlier)!r} is ignored")
        self._given = True
        setattr(namespace, self.dest, values)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **arguments: Any) -> None:
        super().__init__(**arguments)
        for name in (None, "store"):
            self.register("action", name, _OneValue)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _overview() -> str:
    lines = [f"  {name:<8}{about}" for name, (_, about) in COMMANDS.items()]
    return "\n".join(["With no command, the window opens. Commands (each has --help):", *lines])


def parser_for(words: list[str]) -> argparse.ArgumentParser:
    """The parser of the command that `words` begin with, which is taken from them. Its default `run` carries it out."""
    if words and words[0] in COMMANDS:
        name = f"stmbench {words[0]}"
        module, about = COMMANDS[words.pop(0)]
    else:
        if words and words[0].isalpha() and not os.path.isfile(words[0]):
            raise InputError(f"there is no command {words[0]!r}{nearest(words[0], COMMANDS)} (see stmbench --help)")
        name, module, about = "stmbench", "cli.window", ABOUT
    command = import_module(module)
    parser = _Parser(prog=name, description=about, formatter_class=argparse.RawDescriptionHelpFormatter)
    if name == "stmbench":
        parser.add_argument("--version", action="version", version=f"stmbench {VERSION}")
        parser.epilog = _overview() if {"-h", "--help"} & set(words) else None
    command.add_arguments(parser)
    parser.set_defaults(run=command.run)
    return parser


def _dispatch(words: list[str]) -> int:
    with rare_collections():  # Importing makes many objects and no garbage.
        args = parser_for(words).parse_intermixed_args(words)
    status: int = args.run(args)
    if sys.stdout:
        sys.stdout.flush()
    return status


def main(argv: Sequence[str] | None = None) -> int:
    atexit.register(gc.freeze)  # Python's last collection would walk through all that a run has loaded, for nothing.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A device's text must not end a run on a console that cannot show it.
            stream.reconfigure(errors="backslashreplace")
    try:
        return _dispatch(list(sys.argv[1:] if argv is None else argv))
    except InputError as error:
        note(" ".join(str(error).splitlines()))
        return USAGE_ERROR
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as after "| head". Python would complain again when it flushes at exit.
        sys.stdout = io.StringIO()
        return INTERRUPTED
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        note(output_lost(error))  # The files that a command writes report their own failures.
        return USAGE_ERROR
