import pytest

import resources
from core.errors import InputError
from core.profile import Profile
from testdb.profiles import dump_profile, load_profile, parse_profile
from tests.testdb.case_files import PROFILE, SAMPLES, changed, line_of, write


def test_a_profile_of_format_1_is_read():
    profile, text = load_profile(SAMPLES / "profile-format-1.yaml")
    assert text == PROFILE
    assert profile.delays == {"010": {"Ts1": 1_500_000}, "008": {"Ts1": 250_000}}
    assert [(stm.nid_stm, stm.name, stm.ker) for stm in profile.stms] == [(9, "NO", False), (8, "KVB", True)]
    assert (profile.name, profile.data_values, profile.options.needs_data) == ("Prüfstand 7.10", {1: "0070"}, False)
    assert profile.wires["emergency_brake"].debounce == 20_000


@pytest.mark.parametrize("profile", [Profile(), parse_profile(PROFILE, "p")])
def test_a_dumped_profile_reads_back_the_same(profile):
    text = dump_profile(profile)
    assert text.startswith("format: 1\n")
    assert parse_profile(text, "dumped") == profile


def test_the_example_holds_with_its_comments_taken_in():
    text = resources.read_text("profiles/example.yaml")
    assert parse_profile(text, "example").options.antenna_check is None
    for start in (
        "antenna_check",
        "needs_data",
        "data_view",
        "dmi_conf",
        "nid_stm",
        "data_values",
        "desk",
        "wires",
        "  ",
    ):
        text = text.replace(f"# {start}", start)
    profile = parse_profile(text, "example")
    assert (profile.options.antenna_check, list(profile.wires)) == ("needed", ["power", "emergency_brake", "cab"])


def test_a_dbc_path_counts_from_the_profile(tmp_path):
    path = write(tmp_path, "lab/p.yaml", r"wires: {power: {dbc: can\desk.dbc, can_signal: A.B}}")
    assert load_profile(path)[0].wires["power"].dbc == str(tmp_path / "lab" / "can" / "desk.dbc")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Ts1: 250", "TS1: 250", "no delay 'TS1'; did you mean 'Ts1'"),
        ("Ts1: 250", "Ts9: 250", "identity 008 has no delay 'Ts9'"),
        ("  8:", "  13:", "not a functional identity"),
        ("  8:", "  0010:", "not a functional identity"),
        ("  8:", "  '10':", "identity 010 is given twice"),
        ("250 ms", "250 # bare", "needs a unit"),
        ("nid_stm: 8,", "nid_stm: 9,", "two STMs have the NID_STM 9"),
        ("name: KVB,", "name: NO,", "two STMs have the name NO"),
        ("nid_stm: 9\n", "nid_stm: 255\n", "254"),
        ("{1: 0070}", "{1: a, 01: b}", "NID_DATA 1 is given twice"),
        ("emergency_brake:", "emergency_break:", "did you mean 'emergency_brake'"),
        ("power_off", "poweroff", "did you mean 'power_off'"),
        ("format: 1", "format: 3", "update STM Bench"),
    ],
)
def test_a_mistake_names_its_line_and_cause(old, new, cause):
    text = changed(old, new, PROFILE)
    with pytest.raises(InputError, match=f"^desk.yaml:{line_of(new, text)}: .*{cause}"):
        parse_profile(text, "desk.yaml")
