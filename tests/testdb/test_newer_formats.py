"""A file of a later release is never misread, and never written over."""

import re
import shutil

import pytest

from core.errors import InputError
from testdb.campaign import Campaign
from testdb.favourites import read_favourites
from testdb.profiles import load_profile
from testdb.recording import Recording
from tests.testdb.case_files import SAMPLES


def newer(name, folder):
    text = re.sub(r'(format"?: )1', r"\g<1>2", (SAMPLES / name).read_text(encoding="utf-8"))
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("profile-format-1.yaml", load_profile),
        ("format-1.stmcampaign", Campaign.open),
        ("favourites-format-1.json", read_favourites),
    ],
)
def test_a_newer_file_is_refused_with_both_versions(tmp_path, name, read):
    with pytest.raises(InputError, match=r"has format 2,? and this release reads (up to|format) 1"):
        read(newer(name, tmp_path))


def test_newer_notes_are_left_alone_and_the_recording_opens(tmp_path):
    notes = newer("format-1.stmrec.notes", tmp_path)
    before = notes.read_bytes()
    with Recording.open(shutil.copy(SAMPLES / "format-1.stmrec", tmp_path)) as recording:
        assert recording.results
        with pytest.raises(InputError, match="use a newer STM Bench"):
            recording.annotations.set_comment(0, "seen")
    assert notes.read_bytes() == before
