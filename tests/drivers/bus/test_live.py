"""The bus at a real desk: served devices, and what goes wrong between them and the bench."""

import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress

import pytest

from cli.main import main
from core.layers import fdl, sll
from core.layers.sll import Route
from core.layers.splitter import Splitter
from core.trace.events import LinkChanged, StepStarted
from core.trace.verdict import Verdict
from drivers.bus.frames import FrameTransport
from stmbench.bus_contract import main as contract
from stmbench.session.controls import Controls
from tests.drivers.desk import listening
from tests.proofs.served_bus import run_served, serve_on_bus
from tests.running import run_cases, run_executions, shipped


def test_cases_pass_on_both_sides_over_tcp_and_a_pseudo_terminal():
    """`python -m tests.proofs.served_bus` runs one of each identity, and all for the layers."""
    desks = [("tcp", "onboard", "P.bus.2 9f.2.0.2.0"), ("tcp", "stm", "P.bus.13 9f.1.0"), ("serial", "stm", "P.bus.4")]
    with ThreadPoolExecutor(len(desks)) as pool:
        runs = [pool.submit(run_served, kind, shipped().select(words.split(), side), 6) for kind, side, words in desks]
    last = [attempts[-1][1] for run in runs for attempts in run.result()]
    assert [(result.plan.name, result.reason) for result in last if result.verdict != Verdict.PASS] == []


@contextmanager
def relay(far_url=None, change=lambda frame, towards_bench: [frame]):
    """A gateway on loopback, in front of a served device. Gives its URL, and a list that holds its sockets."""
    sockets = []

    def carry(source, target, towards_bench):
        splitter = Splitter()
        with suppress(OSError):
            while data := source.recv(4096):
                for frame in splitter.feed(data):
                    for each in change(frame, towards_bench):
                        target.sendall(each)

    def accept():
        with suppress(OSError):
            while True:
                near = server.accept()[0]
                far = socket.create_connection(("127.0.0.1", int(far_url.rpartition(":")[2]))) if far_url else None
                far = far or server.accept()[0]
                sockets.extend((near, far))
                for each in (near, far):
                    each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                for way in ((near, far, False), (far, near, True)):
                    threading.Thread(target=carry, args=way, daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=accept, daemon=True).start()
        yield f"tcp://127.0.0.1:{server.getsockname()[1]}", sockets
        for each in (server, *sockets):
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()


@pytest.fixture(scope="module")
def served_stm():
    with serve_on_bus("tcp", "--role", "stm", "--speed", 5) as (_, urls):
        yield urls


def through(served, change, in_steps=lambda sockets: None, case="9a.1.0", side="stm"):
    """The result of a case whose bus is changed once its steps have begun. A set-up that load spoils is repeated."""
    first = shipped().select([case], side)[:1]
    for _ in range(4):
        began = []
        with relay(served["bus"], lambda *frame, began=began: change(*frame) if began else frame[:1]) as (bus, sockets):

            def notice(event, began=began, sockets=sockets):
                if isinstance(event.body, StepStarted) and not began:
                    began.append(True)
                    in_steps(sockets)

            (result,) = run_executions(first, link=served["link"], bus=bus, speed=5, listener=notice).results
        if began:
            return result
    raise AssertionError(result.reason)


def test_a_gateway_that_closes_while_a_step_waits_is_a_lost_link(served_stm):
    result = through(served_stm, lambda *_: [], lambda sockets: sockets[0].shutdown(socket.SHUT_RDWR))
    assert (result.verdict, "link was lost" in result.reason) == (Verdict.ERROR, True)


def test_a_bus_that_falls_silent_is_lost_though_the_link_lives(served_stm):
    result = through(served_stm, lambda *_: [], case="P.bus.1")
    assert (result.verdict, "bus was lost" in result.reason) == (Verdict.ERROR, True), result.reason


def test_silence_after_an_order_to_fa_may_be_the_stms_or_the_lines(served_stm):
    assert through(served_stm, lambda *_: []).verdict == Verdict.INCONCLUSIVE


@pytest.mark.parametrize("way", [True, False], ids=["answer", "order"])
def test_a_message_that_the_line_loses_is_no_fail(served_stm, way):
    def lose(frame, towards_bench):
        return [] if towards_bench == way and fdl.decode(frame).data[1] == 0x89 else [frame]

    assert through(served_stm, lose).verdict == Verdict.INCONCLUSIVE


def test_an_stm_that_stops_after_its_report_of_fa_does_not_fail_for_the_connection_that_the_bench_closes(served_stm):
    reported = []

    def stop(frame, towards_bench):
        if towards_bench and reported:
            return []
        if towards_bench and bytes.fromhex("14060f00cc00") in frame:
            reported.append(frame)
        return [frame]

    result = through(served_stm, stop)
    assert result.verdict == Verdict.INCONCLUSIVE, result.reason


def deaf(frame, towards_bench):
    return [frame] if towards_bench else []


def test_a_line_that_is_dead_towards_an_stm_is_no_fail(served_stm):
    result = through(served_stm, deaf)
    assert result.verdict == Verdict.INCONCLUSIVE, result.reason


def test_a_limit_that_ends_before_an_on_board_can_notice_its_dead_line_is_no_fail():
    with serve_on_bus("tcp", "--role", "onboard", "--speed", 5) as (_, urls):
        result = through(urls, deaf, case="10d.2", side="onboard")
    assert result.verdict == Verdict.INCONCLUSIVE, result.reason
    assert Verdict.FAIL not in [judged.verdict for judged in result.checks.values()]


def test_noise_tokens_and_split_frames_change_no_verdict(served_stm):
    def litter(frame, towards_bench):
        around = [fdl.token(2, 90), b"\x00\xff", frame[:5], frame[5:], bytes((fdl.SHORT_ACK,))]
        return around if towards_bench else [frame]

    # Load can make it INCONCLUSIVE, which says nothing.
    assert Verdict.PASS in (through(served_stm, litter).verdict for _ in range(4))


def test_a_stall_of_the_bench_past_every_time_out_is_no_fail(served_stm):
    result = through(served_stm, lambda frame, _: [frame], lambda _: time.sleep(1.6), "P.bus.1")
    assert (result.verdict, "held the bench up" in result.reason) == (Verdict.INCONCLUSIVE, True), result.reason


@pytest.mark.parametrize("role", ["onboard", "stm"])
def test_without_a_link_the_side_is_heard_and_signals_go_to_the_operator(role):
    with listening("main.py", "serve", "--role", role, "--bus", "tcp://127.0.0.1:0") as (_, line):
        trace = run_cases("P.bus.2", link="", bus=line.removesuffix(" (bus)"), controls=Controls(attended=False))
    (result,) = trace.results
    assert (result.plan.side, result.verdict) == (role, Verdict.INCONCLUSIVE)
    assert "no operator is there: Switch the device off" in result.reason
    assert [event.body.state for event in trace.events() if isinstance(event.body, LinkChanged)] == ["up", "closed"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--bus", "can:virtual/x"], "is not a bus"),
        (["--bus", "tcp://127.0.0.1"], "tcp://HOST:PORT"),
        (["--bus", "sim:", "--link", "tcp://127.0.0.1:1"], "all simulated or all real"),
    ],
)
def test_a_mistake_is_one_line_and_status_2(capsys, arguments, words):
    assert main(["run", "9a.1.0", *arguments]) == 2
    error = capsys.readouterr().err
    assert (error.count("\n"), words in error) == (1, True), error


def test_frames_are_the_same_however_they_are_split():
    frames = [sll.frame(Route(90, 2, 33), bytes(size)) for size in (6, 20)]

    class Trickle:
        data = list(frames[0] + fdl.token(2, 90) + frames[1])

        def read(self, timeout):
            return bytes((self.data.pop(0),))

        def close(self):
            pass

    with closing(FrameTransport(line := Trickle())) as transport:
        found = [item for _ in range(len(line.data)) for item in transport.receive(0) if item]
    assert (found, transport.counts) == (frames, {"tokens and polls": 1})


@pytest.mark.parametrize(
    ("change", "broken"),
    [
        (lambda frame, _: [frame], []),
        (lambda frame, _: [frame] * (2 if len(frame) == 255 else 1), ["Frames of every size"]),
    ],
    ids=["sound", "repeats"],
)
def test_the_contract_test_tells_a_sound_gateway_from_a_wrong_one(capsys, change, broken):
    with relay(change=change) as (url, _):
        status = contract([url, url])
    lines = [line for line in capsys.readouterr().out.splitlines() if "delay" not in line]
    assert [line[6:26] for line in lines if line.startswith("FAIL")] == broken
    assert (len(lines), status in ((1,) if broken else (0, 1))) == (6, True)
