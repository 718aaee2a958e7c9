import random
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import pytest

from cli import decode
from core.clock import SECOND
from core.language import decode_message
from core.monitor import check_trace, message_findings, rule_table
from core.monitor.watch import MOST_FINDINGS
from core.trace.events import Event, ExecutionEnded, ExecutionStarted, LinkChanged, RunStarted, Traffic
from core.trace.frames import Frame, Sap
from core.trace.plan import Delay, Plan
from tests.core.monitor.script import START, STOP, Script, at, items, message, order, report, request, status


def test_the_manual_lists_the_rules_as_they_are():
    assert rule_table() in (Path(__file__).parents[3] / "docs" / "monitor.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("packets", "codes"),
    [
        ([1], []),
        ([1, 5, 30], []),
        ([1, 9], []),
        ([(200, {}), (200, {})], []),
        ([181], ["state-report-missing"]),
        ([report("CS"), 5], ["packet-direction"]),
        ([report("DA"), 18, 128], ["packet-connection"]),
        ([report("HS"), 128], ["packet-state"]),
        ([report("CO"), items(179)], ["packet-state"]),
        ([report("CO"), 179], ["end-of-entry-in-co"]),
        ([7, 7], ["repeated-packet"]),
        ([items(180, value="12345678901")], ["data-text-length"]),
    ],
)
def test_findings_of_a_lone_message(packets, codes):
    assert [finding.code for finding in message_findings(decode_message(message(*packets)))] == codes


def test_a_time_out_blames_both_sides_and_names_the_event_that_started_it():
    script = at("CS", provokes=("data-view-timeout", "fa-order-missing")).onboard(182)
    asked = script.events[-1].seq
    assert [(f.rule, f.event, f.by_bench, f.intended) for f in script.wait(13).findings()] == [
        ("data-view-timeout", asked, True, True),
        ("fa-order-missing", asked, False, False),
    ]


@pytest.mark.parametrize(
    ("seconds", "packets", "rules"),
    [
        (10.5, [order("FA"), STOP], {"data-entry-timeout"}),
        (10.5, [STOP, order("FA")], {"data-entry-timeout"}),
        (10.5, [STOP], {"data-entry-timeout", "fa-order-missing"}),
        (10.5, [order("FA")], {"data-entry-timeout", "stop-missing"}),
        (7, [STOP, order("FA")], {"fa-order-early"}),
        (7, [STOP], set()),
    ],
)
def test_the_end_of_an_unanswered_entry(seconds, packets, rules):
    script = at("DE").wait(seconds).onboard(*packets).wait(20)
    assert {finding.rule for finding in script.findings()} == rules


def test_the_margin_is_the_declared_delay_and_the_uncertainty():
    script = Script("stm", delays=(Delay("Ts16", "", 4 * SECOND),))
    script.add(RunStarted("1", "", "", uncertainty=SECOND)).reach("CS").onboard(182)
    assert script.wait(15).findings() == []
    assert script.wait(0.001).broken() == {("data-view-timeout", "stm")}


def test_the_bench_may_withhold_an_order():
    script = at("CO", "stm").onboard(START, 175).stm(request("DE"))
    assert script.wait(11.9).move("DE").wait(5).stm(items(179)).wait(30).findings() == []
    assert at("CO", "stm").onboard(START, 175).stm(request("DE")).wait(30).findings() == []


@pytest.mark.parametrize(
    "interruption",
    [
        LinkChanged("damaged"),
        LinkChanged("lost"),
        ExecutionEnded(None),
        ExecutionStarted(Plan("y", "onboard", "", "")),
        Traffic.with_device(Frame.signal("power", False), False, "onboard"),
    ],
)
def test_pending_time_outs_are_dropped(interruption):
    assert at("CS").onboard(182).wait(1).add(interruption).wait(30).findings() == []


def test_after_a_damaged_frame_only_what_is_seen_is_judged():
    script = at("CS").add(LinkChanged("damaged")).stm(state="DA").onboard(STOP).stm(16).wait(30)
    assert script.broken() == {("packet-state", "stm")}


def test_messages_from_before_the_execution_are_not_held_against_anybody():
    script = at("DA").add(ExecutionStarted(Plan("y", "onboard", "", "")))
    assert script.stm(18).signal("power", False).onboard(7).findings() == []


def test_messages_may_cross():
    assert at("CS").stm(state="FA").onboard(order("HS"), 182).wait(30).findings() == []
    assert at("CS", "stm").onboard(order("HS")).stm(181).onboard(order("FA")).stm(state="HS").findings() == []
    assert at("CS").connect(Sap.JURIDICAL).onboard(order("HS")).stm(state="HS", sap=2).stm().wait(30).findings() == []
    assert at("CS").onboard(order("DA")).onboard(status("SN")).stm(state="DA").wait(30).findings() == []


def test_an_stm_may_reconnect_or_restart():
    told = (status("SN"), 7, 30, 31, 47)
    script = at("DA").signal("emergency_brake", False).close().connect(answer=told).wait(30)
    assert script.findings() == []
    assert at("CS").stm(state="FA").connect(state="PO").stm(181, request("CO")).move("CO").findings() == []


def test_a_flood_of_one_finding_is_cut_off_and_says_so():
    script = Script()
    for _ in range(MOST_FINDINGS + 50):
        script.multicast(V_EST=1)
    findings = script.findings()
    assert len(findings) == MOST_FINDINGS
    assert "no more are listed" in findings[-1].text


def test_damaged_and_shuffled_traces_never_raise():
    rng = random.Random(7)
    script = at("DA").connect(Sap.BIU).stm(128, sap=Sap.BIU).reach("DE", nid=21).stm(items(179)).onboard(items(180))
    script.signal("dmi_status", {"mode": "SN"}).signal("emergency_brake", False).move("FA").close().wait(2)
    findings = 0
    for _ in range(400):
        bodies = [event.body for event in script.events]
        for _ in range(4):
            index = rng.randrange(1, len(bodies))
            data = bytearray(bodies[index].frame.to_bytes())
            data[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
            bodies[index] = replace(bodies[index], frame=Frame.from_bytes(data))
            bodies.insert(rng.randrange(1, len(bodies)), bodies.pop(rng.randrange(1, len(bodies))))
        findings += len(list(check_trace(Event(n, n * SECOND, body) for n, body in enumerate(bodies))))
    assert findings > 400


def test_decode_prints_the_findings_of_a_lone_message_and_fails_on_an_error(capsys):
    arguments = Namespace(hex=[message(report("HS"), 128).hex()], file=None, balise=False, layer=None, json=False)
    assert decode.run(arguments) == 1
    assert "error: STM-128 is not allowed in state HS" in capsys.readouterr().out
