"""The wheel's files name no package but stmbench, however the checkout names its modules."""

import ast
import re
import tomllib
from pathlib import Path

import pytest

import stmbench
from hatch_build import NESTED, NestingError, nested_source, wheel_files

ROOT = Path(__file__).parents[2]


def nested(source):
    return nested_source(source.encode(), "cli/x.py", ROOT).decode()


def test_every_file_is_nested_and_every_module_that_one_names_is_there():
    files = dict(wheel_files(ROOT))
    assert {name.split("/")[0] for name in files} == {"stmbench"}
    assert "stmbench/resources/packets/message-packets.toml" in files
    sources = b"".join(content for name, content in files.items() if name.endswith(".py")).decode()
    assert not re.findall(rf"^\s*(?:from|import) (?:{'|'.join(NESTED)})\b[\w.]*(?: import .*)?$", sources, re.MULTILINE)
    named = set(re.findall(rf"""(?:from |")(stmbench\.(?:{"|".join(NESTED)})\b[\w.]*)""", sources))
    assert {"stmbench.drivers.tcp", "stmbench.cli.run"} <= named
    modules = {name.removesuffix(".py").removesuffix("/__init__").replace("/", ".") for name in files}
    assert not {name for name in named if not {name, name.rpartition(".")[0]} & modules}


def test_no_package_of_the_checkout_is_left_out():
    assert {path.parent.name for path in ROOT.glob("*/__init__.py")} - {"tests"} == {"stmbench", *NESTED}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("from core.clock import MS", "from stmbench.core.clock import MS"),
        ("from testdb import (\r\n    library,\r\n)", "from stmbench.testdb import (\r\n    library,\r\n)"),
        ("import os, resources", "import os, stmbench.resources as resources"),
        ("import core.clock as clock", "import stmbench.core.clock as clock"),
        ('x = {"é": "drivers.tcp", 1: "cli.run:run"}', 'x = {"é": "stmbench.drivers.tcp", 1: "stmbench.cli.run:run"}'),
    ],
)
def test_a_module_is_renamed_in_imports_and_in_texts(before, after):
    assert nested(before) == after


@pytest.mark.parametrize(
    "source",
    [
        '"""See core.clock."""',
        "from corelib import x",
        "from .core import x",
        "from stmbench.api import run",
        'x = "core.yaml", "one for each core.", "gui", "stmbench.links"',
    ],
)
def test_what_names_none_of_the_nested_modules_is_left_alone(source):
    assert nested(source) == source


@pytest.mark.parametrize(
    "source",
    [
        "import core.clock",
        'import_module(f"cli.{name}")',
        'import_module("drivers." + name)',
        'import_module("drivers.{}".format(name))',
        'import_module(f"core.reference.{name}")',
        'importlib.import_module(".tcp", package="drivers")',
        'files("resources")',
        'run([python, "-c", "from cli.main import main"])',
        'run([python, "-c", "from cli import main"])',
    ],
)
def test_a_name_that_cannot_be_rewritten_stops_the_build(source):
    ast.parse(source)
    with pytest.raises(NestingError, match=r"cli/x\.py:2: "):
        nested(f"\n{source}")


def test_every_export_is_there_and_nothing_else_is_made_up():
    assert all(hasattr(stmbench, name) and name in dir(stmbench) for name in stmbench.__all__)
    assert not hasattr(stmbench, "Session")


def test_the_tools_are_pinned():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    groups = [project["build-system"]["requires"], *project["project"]["optional-dependencies"].values()]
    assert [each for group in groups for each in group if "==" not in each and not each.startswith("stmbench")] == []
