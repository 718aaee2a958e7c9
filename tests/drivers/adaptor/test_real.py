"""The adaptor on loopback sockets and pseudo-terminals, with what goes wrong there."""

import os
import socket
from contextlib import ExitStack, closing

import pytest

import drivers.adaptor
from core.adaptor import framing
from core.errors import InputError
from core.profile import Profile
from core.trace.events import LinkChanged, StepStarted
from core.trace.trace import MemoryTrace
from drivers.adaptor import facility
from drivers.adaptor.address import parse, tcp_url
from drivers.link import LinkError
from drivers.transport import Damage
from stmbench.session.session import Session
from stmbench.session.settings import Settings
from testdb.library import load_library
from tests.core.adaptor.packing import message
from tests.core.adaptor.test_codec import ON_SERIAL, ON_TCP
from tests.drivers.adaptor.served import FREE_PORT, served_with_adaptor
from tests.drivers.desk import PATIENCE_S, cable, eventually, terminal
from tests.running import run_executions

SPEED = 5
QUIET = """
format: 1
id: lab.1
title: Nothing happens
onboard:
  start: {stms: {X: {state: CS}}, mode: SB, level: L1}
  steps:
    - {step: 1, text: Nothing is done, expect: [{signal: emergency_brake, stays: false, for: 3s}]}
"""


@pytest.fixture
def quiet(tmp_path):
    (tmp_path / "case.yaml").write_text(QUIET)
    return load_library([tmp_path], shipped=False).executions


class Tampered:
    """The adaptor's end, which does `mischief(transport)` in place of sending once step 1 has begun."""

    def __init__(self, mischief):
        self.mischief, self.armed = mischief, False

    def __call__(self, transport):
        self.transport, self.receive, self.close = transport, transport.receive, transport.close
        return self

    def listen(self, event):
        self.armed |= isinstance(event.body, StepStarted) and self.mischief is not None

    def send(self, data):
        if not self.armed:
            self.transport.send(data)
        elif self.mischief(self.transport):
            self.armed, self.mischief = False, None


def run_tampered(executions, mischief):
    tamper = Tampered(mischief)
    with served_with_adaptor(speed=SPEED, tamper=tamper) as urls:
        return run_executions(executions, listener=tamper.listen, speed=SPEED, **urls)


def test_ports_follow_the_first_in_the_order_of_table_14_unless_named():
    usual = {"SIM": 6000, "TIU-1": 6001, "TIU-2": 6002, "TIU-4": 6004, "ODO": 6006, "JRI": 6009}
    assert parse("tcp://127.0.0.1:6000").ports == usual
    url = "tcp://127.0.0.1:6000?odo=7000&tda=on&jri=off"
    assert parse(url).ports.items() - usual.items() == {("ODO", 7000), ("TDA", 6008)}
    assert tcp_url("127.0.0.1", parse(url).ports) == url
    line = parse(r"serial:\\?\COM10").line, parse("serial:/dev/a b?jri=off&parity=E").line
    assert [(each.port, each.baud, each.parity) for each in line] == [
        (r"\\?\COM10", 1_000_000, "N"),
        ("/dev/a b", 1_000_000, "E"),
    ]


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("can:virtual/x", "a test adaptor is at tcp://"),
        ("tcp://127.0.0.1", "expected tcp://HOST:PORT"),
        ("tcp://127.0.0.1:0", "port 0 is only for serve"),
        ("tcp://127.0.0.1:65530", "would be on port 65536"),
        ("tcp://127.0.0.1:6000?odo=6001", "both on port 6001"),
        ("tcp://127.0.0.1:6000?sim=off", "sim cannot be off"),
        ("tcp://127.0.0.1:6000?jru=on", "no option 'jru'"),
        ("serial:COM3?odo=7", "must be on or off"),
    ],
)
def test_a_wrong_url_is_refused_with_its_cause(url, cause):
    with pytest.raises(InputError, match=cause):
        parse(url)


def test_each_interface_has_a_socket_of_its_own_with_the_bare_messages():
    with ExitStack() as stack:
        servers = {
            name: stack.enter_context(socket.create_server(("127.0.0.1", 0))) for name in parse("tcp://h:1").ports
        }
        url = tcp_url("127.0.0.1", {name: each.getsockname()[1] for name, each in servers.items()})
        bench = stack.enter_context(closing(drivers.adaptor.connect(url, Profile())[0]))
        ends = {name: stack.enter_context(each.accept()[0]) for name, each in servers.items()}
        odometry, brakes = message(60, "ANY:100=0"), message(22, "SB:2=2 EB:2=1")
        for name, data in (("SIM", ON_TCP), ("ODO", odometry)):
            bench.send(data)
            assert ends[name].recv(99) == data
        ends["TIU-2"].sendall(brakes[:2])
        assert bench.receive(PATIENCE_S) == [b""]
        ends["TIU-2"].sendall(brakes[2:] + bytes(3))
        assert bench.receive(PATIENCE_S) == [brakes]
        with pytest.raises(LinkError, match=r"TIU-2 of the adaptor: .* length as 0"):
            bench.receive(PATIENCE_S)


def test_the_serial_line_carries_the_standards_frames_and_tells_of_noise():
    with terminal() as (far, name), closing(drivers.adaptor.connect(f"serial:{name}", Profile())[0]) as bench:
        bench.send(ON_TCP)
        assert os.read(far, 99) == ON_SERIAL
        os.write(far, b"xx" + framing.encapsulated(ON_TCP))
        found = []
        eventually(lambda: found.extend(filter(None, bench.receive(0.1))) or len(found) == 2)
    assert found == [Damage("stray bytes outside STX and ETX"), ON_TCP]


def test_on_a_serial_line_the_result_says_that_loss_could_not_be_seen(quiet):
    with cable() as (far, near), served_with_adaptor(url=f"serial:{far}", speed=SPEED) as urls:
        result = run_executions(quiet, link=urls["link"], adaptor=f"serial:{near}", speed=SPEED).results[0]
    assert result.loss_unseen
    assert result.checks["0/0"].observed.startswith("emergency brake"), result.reason


def test_a_socket_that_closes_in_a_silent_window_is_a_lost_link_and_the_next_execution_connects_anew(quiet):
    trace = run_tampered(quiet * 2, lambda sockets: sockets._drop("TIU-2") or True)
    lost, again = trace.results
    assert lost.verdict == "ERROR"
    assert "TIU-2 of the adaptor" in lost.reason
    assert "0/0" in again.checks, again.reason
    assert not again.loss_unseen


def test_an_adaptor_that_hangs_passes_no_silent_window(quiet, monkeypatch):
    monkeypatch.setattr(facility, "SILENCE_S", 1.5)
    result = run_tampered(quiet, lambda sockets: False).results[0]
    assert result.verdict == "ERROR"
    assert "has acknowledged nothing" in result.reason


def test_after_a_malformed_message_silence_proves_nothing_and_the_outputs_are_learnt_anew(quiet):
    trace = run_tampered(quiet * 2, lambda sockets: sockets.send(message(22, "TOO_LONG:30=0")) or True)
    damaged, again = trace.results
    assert (damaged.verdict, "damaged a frame" in damaged.reason) == ("INCONCLUSIVE", True), damaged.reason
    assert any(isinstance(each.body, LinkChanged) and "malformed" in each.body.text for each in trace.events())
    assert again.checks["0/0"].observed.startswith("emergency brake"), again.reason


def test_the_desk_tells_which_channel_carries_each_signal():
    with served_with_adaptor(url=f"{FREE_PORT}?jri=off&tda=on") as urls:
        session = Session(Settings(**urls), MemoryTrace())
        session.connect(None)
        carriers = session.station.desk.carriers
        session.end()
    names = "power", "train_parameters", "isolation", "jru"
    assert [carriers.get(name) for name in names] == ["adaptor", "adaptor", "link", None]
