import gzip
from datetime import datetime, timedelta

import pytest

from core.clock import MS, SECOND
from core.errors import InputError
from core.layers import fdl, sll
from drivers.captures.items import Captured, Skip
from drivers.captures.text_log import LONGEST_LINE
from drivers.captures.times import read_time
from tests.drivers.captures.forms import MESSAGES, start_up

EXPECTED = [(n * 125 * MS, sender, data) for n, (sender, data) in enumerate(MESSAGES)]


def log(line, head=""):
    lines = []
    for n, (time, sender, data) in enumerate(EXPECTED):
        stm, at = sender == "stm", datetime(2026, 3, 14, 9, 41, 7) + timedelta(microseconds=time + 1000)
        parts = {"n": n, "s": time / SECOND, "ms": time // MS, "comma": f"{time / SECOND:.3f}".replace(".", ",")}
        parts |= {"at": at, "clock": f"{at:%H:%M:%S.%f}"[:-3], "milli": at.microsecond // 1000, "who": sender}
        parts |= {"tx": "TX" if stm else "RX", "rx": "rx" if stm else "tx", "arrow": "->" if stm else "<-"}
        parts |= {"address": 90 if stm else 2, "hex": data.hex(" "), "HEX": data.hex().upper(), "size": len(data)}
        parts |= {"c": ", ".join(f"0x{byte:02X}" for byte in data), "cells": data.hex(","), "colons": data.hex(":")}
        lines.append(line.format(**parts, epoch=1_773_481_267_000 + time // MS) + "\n")
    return head + "".join(lines)


def heard(items):
    frames = [item for item in items if isinstance(item, Captured)]
    return [(item.time - frames[0].time, item.sender, item.data) for item in frames]


def skips(items):
    return [(item.number, item.lost) for item in items if isinstance(item, Skip)]


PLAIN = log("{s},{who},{hex}", "time,source,hex\n")


@pytest.mark.parametrize(
    ("line", "head"),
    [
        ("{HEX},{address},{s}", "HEX, Source ,Time\n"),
        ("{comma};{who};{hex};", "sep=;\nTime;Source;Hex;\n"),
        ('"{comma}","{who}","{c}","a, b"', '"time","source","hex","remark"\n'),
        ('"{s},{who},{hex}"', '"time,source,hex"\n'),
        ('{ms}\t{tx}\t="{HEX}"', "Time (ms)\tDirection\tData\n"),
        ("{at:%d.%m.%Y},{clock},{who},{n},report,{hex}", "Date,Time,From,Frame,Message,Raw\n"),
        ("{at:%m/%d/%Y %I:%M:%S.%f %p},{who},STM Control,{hex}", "time,source,sap,hex\n"),
        ("{at:%Y-%m-%dT%H:%M:%S.%f}+01:00,{who},{cells}", "timestamp,sender,bytes\n"),
        ("{epoch} | {who} | {hex}", "t | src | payload\n"),
        ("{s} {who} {hex}", "time source hex\n"),
        ("{n};{comma};{tx};{hex}", ""),
        ("[{clock}] {tx} {hex}", ""),
        ("[{clock}] {rx}: {c}", ""),
        ("{at:%d.%m.%Y %H:%M:%S}:{milli} bus A (90/33 {arrow} 2/33) SDA len={size} {hex}", ""),
        ("{at:%Y-%m-%d %H:%M:%S},{milli:03} INFO STM20 {arrow} EVC data={HEX} (ok)", ""),
        ("{at:%d %b %Y} {clock} src={address} sap=33 {colons}", ""),
        ("\x1b[32m{s:12.6f}\x1b[0m\u00a0{arrow} {hex}", ""),
        ("{clock} DEBUG {hex}", ""),
        ("{ms} ms {tx} {size:02X} 00 {hex}", ""),
    ],
)
def test_logs_of_many_makes_give_the_same_messages_with_nothing_skipped(read, line, head):
    items = read(log(line, head))
    assert (heard(items), skips(items)) == (EXPECTED, [])


@pytest.mark.parametrize(
    "saved",
    [
        *(PLAIN.encode(each) for each in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        PLAIN.replace("\n", "\r\n\r\n").encode(),
        PLAIN.replace("\n", "\r").rstrip().encode(),
        ("Prüfstand 2\n,,\n" + PLAIN + "Total,7,\n").encode("cp1252"),
        gzip.compress(PLAIN.encode(), mtime=0),
    ],
    ids=range(9),
)
def test_a_file_as_people_save_it_gives_the_same(read, saved):
    items = read(saved)
    assert heard(items) == EXPECTED
    assert not any(lost for _, lost in skips(items))


def test_the_layer_is_told_by_the_bytes(read):
    frames = [frame for _, frame in start_up()]
    for layer, lines in (("fdl", frames), ("sll", [fdl.decode(frame).data for frame in frames])):
        items = read("".join(f"09:41:07.{n:03} {data.hex(' ')}\n" for n, data in enumerate(lines)))
        assert [(item.layer, item.data) for item in items] == [(layer, data) for data in lines]


@pytest.mark.parametrize(
    "line",
    [
        "[09:41:07.400] TX 14 06 0g 00 c9 00",
        "[09:41:07.400] TX 14 06 0f 00 c 00",
        "[09:41:07.400] TX 14 06 0f 00 c",
        "[09:41:07.400] TX 1x 06 0f 00 c9 00",
        "[09:41:07.400] TX 14 06 0f 00 ...",
        "[09:41:07.400] TX len=6 14 06 0f 00",
        "[09:61:07.400] TX 14 06 0f 00 c9 00",
        "# [09:41:07.400] TX 14 06 0f 00 c9 00",
        "[09:41:07.400] TX " + "00 " * LONGEST_LINE,
    ],
    ids=range(9),
)
def test_a_damaged_line_is_skipped_as_a_loss_and_never_read_in_part(read, line):
    lines = log("[{clock}] {tx} {hex}").splitlines()
    items = read("\n".join([*lines[:4], line, "[09:41:07.450] buffer flushed", *lines[4:]]))
    assert (heard(items), skips(items)) == (EXPECTED, [(5, True), (6, False)])


def test_a_message_that_the_end_of_the_file_cuts_off_is_not_the_devices_fault(read):
    items = read(PLAIN[:-7])
    assert (heard(items), skips(items)) == (EXPECTED[:-1], [(8, True)])


def test_times_of_day_go_on_past_midnight(read):
    first, second = read("23:59:59.900 TX 14 06 0f 00 c9 00\n00:00:00.100 TX 14 06 0f 00 c9 00\n")
    assert second.time - first.time == 200 * MS


@pytest.mark.parametrize(
    ("text", "question", "answer"),
    [
        (log("03/04/2026 {clock} {tx} {hex}"), "line 1: the date 03/04/2026 .*--time-format", {"time_format": "mdy"}),
        (log("{ms},{who},{hex}", "time,source,hex\n"), "line 3: the time 125 .*--time-format", {"time_format": "ms"}),
        (
            log("{s},{hex},{HEX}", "time,hex,hex\n"),
            "line 1: two columns .*--columns",
            {"columns": ("time", "hex", "skip")},
        ),
        (
            log("{s},port A,{hex}", "time,source,hex\n"),
            "line 2: .* who 'port A' is; give --sender",
            {"columns": ("time", "skip", "hex")},
        ),
    ],
    ids=["date", "unit", "columns", "sender"],
)
def test_what_is_ambiguous_is_refused_with_its_line_and_the_option_that_settles_it(read, text, question, answer):
    with pytest.raises(InputError, match=question):
        read(text)
    assert len(read.capture.preview.rows) == len(text.splitlines())
    assert heard(read(text, **answer)) == EXPECTED


def test_bytes_of_no_evident_layer_are_refused_until_it_is_given(read):
    text = "0.5 TX 14 77 0f 00 c9 00\n"
    with pytest.raises(InputError, match=r"line 1: .*--layer"):
        read(text)
    assert heard(read(text, layer="message", senders={"rx": "onboard"})) == [(0, "stm", bytes.fromhex("14770f00c900"))]


def test_a_given_direction_wins_over_the_packets(read):
    items = read(log("[{clock}] {tx} {hex}"), senders={"tx": "onboard"})
    assert [sender for _, sender, _ in heard(items)][:2] == ["onboard", "stm"]


@pytest.mark.parametrize(
    ("text", "form", "time"),
    [
        ("1,234.5", "s", 1_234_500_000),
        ("1.234,5", "ms", 1_234_500),
        ("1 234 567", "us", 1_234_567),
        ("1.5E-03", "s", 1500),
        ("250 ms", "s", 250_000),
        ("00:00:01:7", "clock", 1_007_000),
        ("00:00:01.7", "clock", 1_700_000),
        ("12:00:01 AM", "clock", 1_000_000),
        ("41:07,5", "clock", 2_467_500_000),
        ("1970-01-02 01:00:00+01:00", "ymd", 86_400_000_000),
        ("Jan 3, 1970 00:00:00", "mdy", 172_800_000_000),
    ],
)
def test_times_are_read_exactly(text, form, time):
    assert read_time(text, form) == time


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"Dear colleague,\nthe log follows tomorrow.\n", "no hex was found up to line 2"),
        (b"PK\x03\x04" + bytes(100), "save the sheet as CSV"),
        (bytes(range(128, 256)) * 9, "no capture that the bench knows"),
        (gzip.compress(PLAIN.encode(), mtime=0)[:-20], "cut short or damaged"),
    ],
    ids=range(5),
)
def test_what_is_no_log_is_refused_with_the_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("route", "kind", "net"),
    [
        (sll.Route(90, 2, 33), sll.Command.DATA, bytes.fromhex("14060f00cc00 01020304")),
        (sll.Route(90, 2, 33), sll.Command.IDLE, b""),
        (sll.Route(2, fdl.MULTICAST, 32), sll.Command.SYNC, bytes(range(12))),
    ],
    ids=["data", "idle", "multicast"],
)
def test_a_telegram_within_which_the_file_ends_is_a_gap_and_a_whole_one_needs_no_line_end(read, route, kind, net):
    lines = "".join(f"0.{n:02} {fdl.decode(frame).data.hex(' ')}\n" for n, (_, frame) in enumerate(start_up()))
    last = sll.encode(route, 4, kind, 7, net)
    assert read(f"{lines}1.0 {last.hex(' ')}")[-1].data == last
    for size in range(4, len(last)):
        assert skips(read(f"{lines}1.0 {last[:size].hex(' ')}")) == [(len(start_up()) + 1, True)]


def test_half_a_byte_at_the_end_of_a_line_is_torn_unless_the_logger_drops_leading_zeros(read):
    lines = PLAIN.count("\n")
    assert skips(read(f"{PLAIN}9,onboard,14 06 0e 00 c9 8\n")) == [(lines + 1, True)]
    assert read(f"{PLAIN}9,onboard,14 6 e 0 cc 0\n")[-1].data == bytes.fromhex("14060e00cc00")


def test_several_fdl_frames_on_one_line_are_split(read):
    frames = [frame for _, frame in start_up()]
    items = read("".join(f"0.{n:02} {frame.hex(' ')} e5\n" for n, frame in enumerate(frames)))
    assert [item.data for item in items] == [part for frame in frames for part in (frame, b"\xe5")]
