"""stmbench with no command: open the window, or say in one line why it cannot open."""

import argparse
import builtins
import gc
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from cli.desk import add_channels, given_channels
from core.errors import InputError

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_COMMANDS_WORK = "the commands work without it (see stmbench --help)"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", type=Path, metavar="FILE", help="a recording to open, or logs to import")
    add_channels(parser)
    add("--profile", type=Path, metavar="FILE", help="what the supplier declares about the device")
    add("--fault", action="append", default=[], metavar="NAME", help="give the simulated device a fault; repeatable")
    add("--speed", type=float, default=1, metavar="N", help="run a real link's clock N times as fast")
    add("--cases", action="append", default=[], type=Path, metavar="FOLDER", help="a folder of your own cases")


def run(args: argparse.Namespace) -> int:
    gc.disable()  # Starting makes many objects and no garbage. The window turns it on again.
    try:
        return _open(args)
    finally:
        gc.enable()


def _open(args: argparse.Namespace) -> int:
    # pydantic would look through every installed package for plug-ins of its own.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    from core.profile import Profile
    from stmbench.session.settings import Settings
    from testdb.profiles import load_profile

    for path in (*args.files, *args.cases):
        if not path.exists():
            raise InputError(f"there is no file or folder {path} (see stmbench --help)")
    profile, text = load_profile(args.profile) if args.profile else (Profile(), "")
    settings = Settings(profile=profile, profile_text=text, faults=tuple(args.fault), speed=args.speed)
    settings = settings.with_channels(given_channels(args))
    settings.check()
    app = _start_qt()
    from gui.app import show_window

    return show_window(app, settings, args.cases, args.files)


def _start_qt() -> "QApplication":
    told = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    if sys.platform not in ("win32", "darwin") and not told:
        raise InputError(f"the window needs a display: use a desktop or ssh -X, or install xvfb; {_COMMANDS_WORK}")
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        cure = _how_to_install() if ".so" in str(error) else "pip install PySide6-Essentials"
        raise InputError(f"the window cannot load Qt ({error}); {cure}") from None
    # For `from __feature__ import`, which we do not use, PySide reads the source of every module imported after it.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
    said: list[str] = []

    def listen(kind: QtMsgType, _: object, text: str) -> None:
        said.append(text)
        if kind == QtMsgType.QtFatalMsg:
            _give_up(said)

    before = qInstallMessageHandler(listen)
    try:
        return QApplication(["stmbench"])
    finally:
        qInstallMessageHandler(before)


def _how_to_install() -> str:
    from cli.bootstrap import QT_PACKAGES

    return f"on Debian or Ubuntu: sudo apt install {' '.join(QT_PACKAGES)}"


def _give_up(said: list[str]) -> NoReturn:
    """Qt aborts with a core dump once its handler returns, so leave from here."""
    if lacking := _lacking_library():
        cause = f"Qt lacks {lacking}; {_how_to_install()}"
    elif any("could not connect to display" in text for text in said):
        cause = f"display {os.environ.get('DISPLAY', '')!r} does not answer: use a desktop or ssh -X, or install xvfb"
    else:
        cause = f"{' '.join(said[0].split())}; {_how_to_install()}"
    print(f"stmbench: the window cannot open: {cause}; {_COMMANDS_WORK}", file=sys.stderr, flush=True)
    os._exit(2)


def _lacking_library() -> str:
    """Qt blames xcb-cursor whatever is missing. The system's loader knows."""
    import ctypes

    from PySide6.QtCore import QLibraryInfo

    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so")
    try:
        if plugin.exists():
            ctypes.CDLL(str(plugin))
    except OSError as error:
        return str(error).partition(": ")[0]
    return ""
