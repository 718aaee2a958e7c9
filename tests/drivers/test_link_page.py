"""Suppliers write their gateways from docs/link.md, so it must say what the code does."""

import ast
import json
import random
import re
import runpy
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields
from typing import Literal, get_args, get_origin

import pytest

from core.language import encode_message
from core.signals import catalogue as signals
from core.signals import dmi
from core.trace.frames import Frame, Hello, Kind
from drivers.framing import Deframer, encode
from tests.drivers.desk import ROOT
from tests.drivers.test_can_isotp import can_pair

PAGE = (ROOT / "docs/link.md").read_text(encoding="utf-8")
EXAMPLE = ROOT / "docs/examples/example_stm.py"
MODELS = [model for model in dmi.Value.__subclasses__() if model.__module__ in (dmi.__name__, signals.__name__)]
ORDER = Frame.data(20, 33, encode_message(20, [(14, {"NID_STMSTATEORDER": 8})]))


def table(heading, number=0):
    section = re.search(rf"^#+ {heading}\n(.*?)(?=^#+ |\Z)", PAGE, re.DOTALL | re.MULTILINE)
    assert section, f"no heading {heading}"
    rows = re.findall(r"(?:^\|.*\n)+", section[1], re.MULTILINE)[number].splitlines()[2:]
    return [[cell.strip() for cell in row.split("|")[1:-1]] for row in rows]


def quoted(cell):
    return re.findall(r"`([^`]*)`", cell)


def choices(annotation):
    if get_origin(annotation) is Literal:
        return {str(choice) for choice in get_args(annotation)}
    return set().union(*map(choices, get_args(annotation)))


def test_every_kind_and_every_key_of_hello_is_listed():
    assert {int(row[0]): row[1] for row in table("Frames")} == {kind.value: kind.name for kind in Kind}
    assert {quoted(row[0])[0] for row in table("Frames", 1)} == {field.name for field in fields(Hello)}


@pytest.mark.parametrize(("heading", "output"), [("To the device", False), ("From an on-board", True)])
def test_every_signal_is_listed_with_a_valid_example(heading, output):
    rows = {quoted(name)[0]: (quoted(example)[0], meaning) for name, example, meaning in table(heading)}
    assert set(rows) == {name for name, signal in signals.SIGNALS.items() if signal.output == output}
    for name, (example, meaning) in rows.items():
        signals.complete(name, json.loads(example))
        assert meaning.startswith("Momentary") == signals.SIGNALS[name].momentary
        assert choices(signals.SIGNALS[name].type) <= {word.strip('"') for word in quoted(meaning)}


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.__name__)
def test_every_key_of_an_object_is_listed_with_its_default_and_choices(model):
    rows = {key: (default, value) for keys, default, value in table(model.__name__) for key in quoted(keys)}
    assert set(rows) == set(model.model_fields)
    common = quoted(PAGE.partition("## Objects in signals")[2].partition("###")[0])
    for key, field in model.model_fields.items():
        default, value = rows[key]
        assert bool(default) != field.is_required(), key
        if default:
            assert json.loads(quoted(default)[0]) == ({} if isinstance(field.default, dmi.Value) else field.default), (
                key
            )
        assert choices(field.annotation) <= {*quoted(value), *common}, key


def test_the_worked_bytes_are_right():
    meant = [
        Frame(Kind.ALIVE),
        Frame.connect(20, 33),
        ORDER,
        Frame.disconnect(20, 33, final=True),
        Frame.reference_time(1000),
    ]
    for frame, row in zip(meant, table("Worked bytes"), strict=True):
        plain, crc, wrapped = (bytes.fromhex(quoted(cell)[0]) for cell in row[1:])
        assert (plain, int.from_bytes(crc, "big"), wrapped) == (frame.to_bytes(), zlib.crc32(plain), encode(plain))


def test_the_worked_can_frames_are_right():
    first, flow, rest = (quoted(row[1])[0].replace(" ", "") for row in table("Worked bytes", 1))
    with can_pair() as (link, peer), ThreadPoolExecutor(1) as pool:
        pool.submit(link.send, ORDER)
        assert peer.read() == [first]
        peer.send(flow)
        assert peer.read() == [rest]


def test_the_example_uses_only_the_standard_library():
    nodes = list(ast.walk(ast.parse(EXAMPLE.read_text(encoding="utf-8"))))
    names = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    names |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert names and names <= sys.stdlib_module_names


def test_the_example_frames_as_the_bench_does():
    example, rng = runpy.run_path(str(EXAMPLE)), random.Random(5)
    for size in [*range(3, 12), *range(245, 260), *range(500, 512), 4095]:
        for frame in (rng.randbytes(size), b"\x04" * size, bytes(size)):
            assert Deframer().feed(example["wrap"](frame)) == [frame]
            assert example["unwrap"](encode(frame)[:-1]) == frame
