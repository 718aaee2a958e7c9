"""Set up a fresh checkout: a virtual environment in .venv, and on Debian and Ubuntu the system packages.

It runs before anything is installed, so it uses the standard library alone.
"""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

QT_PACKAGES = (
    "libegl1", "libgl1", "libglib2.0-0", "libdbus-1-3", "libfontconfig1", "libxkbcommon-x11-0", "libxcb-cursor0",
    "libxcb-icccm4", "libxcb-image0", "libxcb-keysyms1", "libxcb-render-util0", "libxcb-shape0", "libxcb-xinerama0",
    "libxcb-xkb1", "fonts-dejavu-core",
)  # fmt: skip
"""What Qt needs on Linux besides its wheels, by Debian's names."""


def has_requirements() -> bool:
    """Whether this interpreter can run the bench as it is."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("stmbench: this needs Python 3.11 or newer")
    if Path(sys.prefix).resolve() == VENV.resolve():
        return True  # Within .venv nothing more can be done, and starting it again would never end.
    import tomllib
    from importlib import metadata

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    try:
        for requirement in project["dependencies"]:
            metadata.distribution(re.split(r"[^\w.-]", requirement)[0])
    except metadata.PackageNotFoundError:
        return False
    return True


def run_in_venv(arguments: Sequence[str], extras: Sequence[str] = (), packages: Sequence[str] = ()) -> int:
    """Bring .venv up to date, and run its Python with these arguments."""
    try:
        _install(extras, (*QT_PACKAGES, *packages))
    except (OSError, subprocess.CalledProcessError) as error:
        _say(f"the set-up failed, and the lines above tell why: {error}")
        return 2
    child = subprocess.Popen([PYTHON, *arguments])
    # A terminal's Ctrl-C reaches the child too, which then ends in good order.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: child.terminate())
    return child.wait()


def _install(extras: Sequence[str], packages: Sequence[str]) -> None:
    project = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = VENV / "installed.txt"
    done = set(stamp.read_text(encoding="utf-8").split()) if stamp.exists() and PYTHON.exists() else set()
    if {project, *extras, *packages} <= done:
        return
    _system_packages(packages)
    _say(f"installing into {VENV}; this happens once")
    if not done:
        subprocess.run([sys.executable, "-m", "venv", VENV], check=True, stdout=sys.stderr)
    target = f"{ROOT}[{','.join(extras)}]" if extras else str(ROOT)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target]
    subprocess.run(pip, check=True, stdout=sys.stderr)
    stamp.write_text("\n".join({project, *extras, *packages, *(done if project in done else ())}), encoding="utf-8")


def _system_packages(packages: Sequence[str]) -> None:
    """Only root can install them. Anybody else gets the line to run."""
    if sys.platform != "linux" or not shutil.which("dpkg-query"):
        return
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Abbrev} ${Package} ${Provides}\n"]
    lines = subprocess.run(query, capture_output=True, text=True, check=False).stdout.splitlines()
    present = {word.rstrip(",") for line in lines if line.startswith("ii") for word in line.split()}
    missing = [package for package in packages if package not in present]
    if not missing:
        return
    if os.geteuid() == 0:
        _say(f"installing system packages: {' '.join(missing)}")
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "update", "-qq"], env=quiet, stdout=sys.stderr, check=False)
        install = ["apt-get", "install", "-qq", "--yes", "--no-install-recommends", *missing]
        if subprocess.run(install, env=quiet, stdout=subprocess.DEVNULL, check=False).returncode == 0:
            return
    _say(f"some system packages are missing; run: sudo apt-get install {' '.join(missing)}")


def _say(text: str) -> None:
    print(f"stmbench: {text}", file=sys.stderr, flush=True)
