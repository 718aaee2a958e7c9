import argparse
import json
import random
import shlex

import pytest

from cli import decode, encode
from core.errors import InputError
from core.language import MESSAGE_PACKETS, decode_message, decode_telegram
from tests.core.language.generate import random_message, random_telegram


@pytest.fixture
def run(capsys):
    def run(line, *more):
        parser = argparse.ArgumentParser()
        encode.add_arguments(parser)
        assert encode.run(parser.parse_args([*shlex.split(line), *map(str, more)])) == 0
        return capsys.readouterr().out.strip()

    return run


def values(output):
    return [each["values"] for each in json.loads(output)["packets"]]


@pytest.mark.parametrize(
    "line", ["--stm 20 STM-15 NID_STMSTATE=FA", "--stm 0x14 stm15 nid_stmstate=fa", "NID_STM=20 15 NID_STMSTATE=8"]
)
def test_a_message(run, line):
    assert run(line) == "14060f00cc00"


def test_nested_values(run):
    line = "STM-179 Q_FOLLOWING=0 items.0.NID_DATA=1 'items[0].X_CAPTION=a = b' items.0.choices.0.X_VALUE=010 STM-182"
    item = {"NID_DATA": 1, "X_CAPTION": "a = b", "X_VALUE": "", "choices": [{"X_VALUE": "010"}]}
    assert values(run("--json --stm 20 " + line)) == [{"Q_FOLLOWING": 0, "items": [item]}, {}]


def test_a_telegram_with_defaults(run):
    decoded = decode_telegram(
        bytes.fromhex(run("--balise --defaults NID_BG=7 P41 M_LEVELTR=NTC NID_NTC=20 D_LEVELTR=now"))
    )
    assert (decoded.header["NID_BG"], decoded.summary) == (7, "Packet 41 NTC 20 (now)")


def test_defaults_reach_into_entries_and_follow_outer_qualifiers(run):
    line = "--json --defaults --stm 1 STM-178 Q_NVKINT=1 Q_NVKVINTSET=passenger M_NVKVINT=9 kv_steps.0.V_NVKVINT=4"
    assert values(run(line))[0]["kv_steps"] == [{"V_NVKVINT": 4, "M_NVKVINT": 0, "M_NVKVINT_2": 0}]


def test_an_illegal_message_on_request(run):
    data = bytes.fromhex(run("--illegal --padding 1 --stm 20 L_MESSAGE=9 STM-15 NID_STMSTATE=5 L_PACKET=24"))
    assert [finding.code for finding in decode_message(data).findings] == ["length", "spare-value", "length"]
    assert data[-1] & 1


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("", "nothing to encode"),
        ("STM-6", "needs its NID_STM"),
        ("--stm 300 STM-6", "300 does not fit NID_STM"),
        ("--stm 1 STM-15 NID_STMSTATE=5", "spare or reserved"),
        ("--stm 1 STM-15", "NID_STMSTATE is missing"),
        ("--stm 1 --defaults STM-15 NID_STMSTAT=FA", "did you mean NID_STMSTATE"),
        ("--stm 1 --defaults STM-15 NID_STMSTATE=FAA", "did you mean FA"),
        ("--stm 1 STM-15 NID_STMSTATE=FA NID_STMSTATE=PO", "given twice"),
        ("--stm 1 NID_STMSTATE=FA STM-15", "name its packet before it"),
        ("--stm 1 STM-15 FA", "neither a packet"),
        ("--stm 1 STM-180 items.1.NID_DATA=1", "entries count from 0"),
        ("--stm 1 STM-180 items..X=1", "not a name"),
        ("--stm 1 P41", "needs --balise"),
        ("--balise STM-15", "leave out --balise"),
        ("--balise --stm 1 P255", "a telegram has neither"),
        ("--file x STM-6", "not both"),
    ],
)
def test_a_mistake_is_told_in_one_line(run, line, text):
    with pytest.raises(InputError, match=text) as raised:
        run(line)
    assert "\n" not in str(raised.value)


def test_what_decode_printed_encodes_to_the_same_fields(run, tmp_path):
    rng = random.Random(3)
    originals = [decode_message(random_message(rng)) for _ in range(60)]
    originals += [decode_telegram(random_telegram(rng)) for _ in range(20)]
    objects = [decode.as_json(each) for each in originals]
    text = "\r\n".join(json.dumps(each, indent=rng.choice([None, 2])) for each in objects)
    (tmp_path / "in.json").write_text(text, encoding="utf-16")
    made = [json.loads(line) for line in run("--json --file", tmp_path / "in.json").splitlines()]
    assert [each["fields"] for each in made] == [each["fields"] for each in objects]


@pytest.mark.parametrize(
    ("content", "text"),
    [
        ("", "holds no message"),
        ("14060f00cc00", "line 1: expected an object"),
        ('\n{"packets": [', "line 2, column 14: not JSON"),
        ('{"header": {"NID_STM": 1},\n"packets": [{"nid": 6}]}\n{"packets": [3]}', "line 3: expected an object"),
        ('{"header": {"NID_STM": 1}, "packets": [{"nid": [], "values": 1}]}', "NID_PACKET takes a whole number"),
        (json.dumps(decode.as_json(decode_message(bytes.fromhex("14070f00cc00")))), "decoded with errors"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_names_its_line(run, tmp_path, content, text):
    (tmp_path / "in.json").write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=text):
        run("--file", tmp_path / "in.json")


def test_list_shows_packets_and_their_variables(run):
    assert len(run("--list").splitlines()) == 47
    listing = run("--list", *MESSAGE_PACKETS)
    for expected in ("FA=8", "if M_VOLTAGE is not 0:", "items.N.choices.N.X_VALUE", "0 to 120 in steps of 5 km/h"):
        assert expected in listing
    assert "hex after 0x" in run("--list --balise P44")
