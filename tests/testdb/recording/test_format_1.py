"""Recordings of format 1 give what release 0.1.0 gave for them. The digests were taken with that release."""

import hashlib
import shutil
from pathlib import Path

import pytest

import stmbench
from cli.main import main

SAMPLES = Path(__file__).parents[2] / "samples"


def digest(data):
    return hashlib.sha256(data).hexdigest()[:16]


@pytest.mark.parametrize(
    ("sample", "ending", "expected"),
    [
        ("format-1", "csv", "24d891be025921c0"),
        ("format-1", "jsonl", "ecea2dac03aa4733"),
        ("format-1", "pcapng", "4aaeb3ff5a930540"),
        ("format-1-run", "csv", "289ef05e576e3810"),
        ("format-1-run", "jsonl", "cacd4e572784fbe4"),
        ("format-1-run", "pcapng", "7085fd14751d4a7e"),
    ],
)
def test_the_exports_are_the_same(tmp_path, monkeypatch, sample, ending, expected):
    monkeypatch.setattr("testdb.reports.pcapng.VERSION", "0.1.0")
    for path in SAMPLES.glob(f"{sample}.stmrec*"):
        shutil.copy(path, tmp_path)
    recording, export = tmp_path / f"{sample}.stmrec", tmp_path / f"{sample}.{ending}"
    main(["report", str(recording), "--report", str(export)])
    assert digest(export.read_bytes()) == expected
    assert recording.read_bytes() == (SAMPLES / recording.name).read_bytes()


def test_the_verdicts_and_messages_are_the_same():
    run = stmbench.open_recording(SAMPLES / "format-1-run.stmrec")
    checks = [
        (check.step, check.observed, str(check.verdict), check.measured)
        for each in run.outcomes
        for check in each.checks
    ]
    verdicts = [(each.case, each.side, each.variant, str(each.verdict), each.reason) for each in run.outcomes]
    messages = [(each.time, each.from_stm, each.nid_stm, each.sap, each.data, each.packets) for each in run.messages()]
    assert digest(repr((verdicts, checks, messages)).encode()) == "888f2e5b17f036de"
