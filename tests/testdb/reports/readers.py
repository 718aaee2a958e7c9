"""Other people's readers of our exports."""

import os
import shutil
import subprocess
import tempfile
from html.parser import HTMLParser
from pathlib import Path

import pytest

from testdb.reports import Options, export
from testdb.reports.dissector import dissector

NOBODY = 65534


def program(name):
    if found := shutil.which(name):
        return found
    if os.environ.get("CI"):
        pytest.fail(f"{name} is not installed, and CI must not skip the tests that need it")
    pytest.skip(f"{name} is not installed")


def written(subject, path, **options):
    export(subject, path, Options(**options))
    return path


def pdf_pages(path, layout=False):
    """The text of each page, as poppler reads it. Anything that it complains of fails the test."""
    command = [program("pdftotext"), "-enc", "UTF-8", "-layout" if layout else "-raw", str(path), "-"]
    done = subprocess.run(command, capture_output=True, check=True)
    assert done.stderr == b""
    pages = done.stdout.decode("utf-8").split("\f")[:-1]
    return pages if layout else [" ".join(page.split()) for page in pages]


def tshark(capture, *arguments, lua=False):
    """Its output. Wireshark runs no user's script for root, so root asks as an unprivileged user."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copyfile(capture, folder / "capture.pcapng")
        (folder / "stmbench.lua").write_text(dissector(), "utf-8")
        for each in (folder, *folder.iterdir()):
            each.chmod(0o755)
        user = {"user": NOBODY, "group": NOBODY} if hasattr(os, "geteuid") and os.geteuid() == 0 else {}
        command = [
            program("tshark"),
            "-n",
            "-r",
            "capture.pcapng",
            *["-X", "lua_script:stmbench.lua"] * lua,
            *arguments,
        ]
        environment = os.environ | {"HOME": name, "XDG_CONFIG_HOME": name}
        done = subprocess.run(command, capture_output=True, cwd=folder, env=environment, **user)
    assert done.returncode == 0, done.stderr
    assert b"Lua" not in done.stderr
    return done.stdout.decode("utf-8")


class Page(HTMLParser):
    """The elements and the text of an HTML file."""

    def __init__(self, path):
        super().__init__()
        self.elements, self.rows, self._words, self._cell = [], [], [], None
        self.feed(path.read_text("utf-8"))
        self.text = " ".join(" ".join(self._words).split())
        self.rows = [[" ".join(cell) for cell in row] for row in self.rows]

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        if tag == "tr":
            self.rows.append([])
        elif tag == "td":
            self._cell = []
            self.rows[-1].append(self._cell)

    def handle_endtag(self, tag):
        if tag == "td":
            self._cell = None

    def handle_data(self, data):
        if self.lasttag != "style" and data.strip():
            self._words.append(data)
            if self._cell is not None:
                self._cell.append(data)

    def count(self, tag):
        return sum(name == tag for name, _ in self.elements)

    def row(self, start):
        """The first row whose first cell starts so."""
        return next(row for row in self.rows if row and row[0].startswith(start))


def report_text(subject, path, **options):
    written(subject, path, **options)
    return Page(path).text if path.suffix == ".html" else " ".join(pdf_pages(path))
