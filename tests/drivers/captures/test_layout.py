from pathlib import Path

import pytest

from core.errors import InputError
from drivers.captures.layout import Layout, load_layout, save_layout, saved_layouts

SAMPLE = Path(__file__).parents[2] / "samples" / "layout-format-1.json"
GATEWAY = Layout(
    separator="semicolon",
    columns=("time", "skip", "source", "sap", "hex"),
    layer="sll",
    time_format="mdy",
    senders={"tx": "stm", "rx": "onboard"},
    skip_bytes=2,
    order="file",
    saps={44: "dmi1"},
    utc_offset="+01:00",
    port=5000,
    can_ids=(0x700, 0x708),
    baud=1_500_000,
)


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("STMBENCH_HOME", str(tmp_path / "home"))


def test_the_sample_of_format_1_opens_whole():
    assert load_layout(str(SAMPLE)) == GATEWAY


def test_a_layout_is_saved_under_a_name_in_any_letter_case_without_its_start():
    save_layout("Gateway 2", Layout(layer="fdl"))
    save_layout("gateway 2", GATEWAY.corrected(Layout(start="2026-03-14")))
    assert (saved_layouts(), load_layout("GATEWAY 2")) == (["Gateway 2"], GATEWAY)
    with pytest.raises(InputError, match="did you mean 'Gateway 2'"):
        load_layout("gateway2")


def test_a_correction_replaces_only_what_it_gives():
    corrected = GATEWAY.corrected(Layout(skip_bytes=0, senders={"tx": "onboard"}))
    assert (corrected.skip_bytes, corrected.senders["tx"], corrected.saps) == (0, "onboard", {44: "dmi1"})


def test_saving_never_replaces_a_file_of_another_kind_or_leaves_the_folder(tmp_path):
    other = tmp_path / "package.json"
    other.write_text("{}")
    for name in (str(other), "../outside"):
        with pytest.raises(InputError):
            save_layout(name, GATEWAY)
    assert other.read_text() == "{}"


@pytest.mark.parametrize(
    ("before", "after", "cause"),
    [
        ('"format": 1', '"format": 2', "use a newer STM Bench"),
        ('"source"', '"sorce"', "did you mean source"),
        ('"hex"', '"skip"', "must be hex"),
        ('"44"', '"33"', "not left to implementers"),
        ('"44"', '"x"', "damaged"),
        ('"+01:00"', '"CET"', "offset from UTC"),
        ("5000", "70000", "a port is from 1 to 65535"),
    ],
)
def test_a_mistake_in_a_layout_is_named_with_its_file(tmp_path, before, after, cause):
    path = tmp_path / "lab.json"
    path.write_text(SAMPLE.read_text().replace(before, after))
    with pytest.raises(InputError, match=rf"lab\.json.*{cause}"):
        load_layout(str(path))
