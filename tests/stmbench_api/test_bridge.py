import socket
import threading
from contextlib import closing, contextmanager

import pytest

import stmbench
from core.language import encode_message
from core.signals.catalogue import read_signal
from core.trace.frames import Frame, Kind
from drivers.handshake import greet
from drivers.link import Lost, Received
from drivers.links import open_link
from tests.drivers.desk import listening

ANYWHERE = "tcp://127.0.0.1:0"


@contextmanager
def serving(bridge):
    errors = []

    def serve():
        try:
            bridge.serve()
        except RuntimeError as error:
            errors.append(error)

    thread = threading.Thread(target=serve)
    thread.start()
    try:
        yield errors
    finally:
        bridge.stop()
        thread.join()


class Bench:
    def __init__(self, url):
        self.link = open_link(url)
        self.hello, self.arrivals = greet(self.link, 1, lambda: False)

    def close(self):
        self.link.close()

    def next(self):
        """The next frame that says something, or the loss of the link."""
        for _ in range(300):
            while self.arrivals:
                arrival = self.arrivals.pop(0)
                if isinstance(arrival, Lost):
                    return "lost"
                if isinstance(arrival, Received) and arrival.frame.kind not in (Kind.HELLO, Kind.ALIVE):
                    frame = arrival.frame
                    return (read_signal(frame).name, read_signal(frame).value) if frame.kind == Kind.SIGNAL else frame
            self.arrivals = self.link.wait(self.link.now() + 100_000)
        raise AssertionError("nothing came")


class Stm(stmbench.Bridge):
    """Just enough for 9a.1.0."""

    def tell(self, *packets):
        self.send(20, 33, encode_message(20, [*packets, (15, {"NID_STMSTATE": self.state})]))

    def on_signal(self, signal, value):
        if value:
            self.state = "PO"
            self.connect(20, 33)
            self.tell((1, {"N_VERMAJOR": 4, "N_VERMINOR": 0}))

    def on_message(self, nid_stm, sap, message):
        for packet in Frame.data(nid_stm, sap, message).decoded.packets if sap == 33 else ():
            if packet.nid == 1:
                self.tell((181, {"Q_DATAENTRY": 0}))
            elif packet.nid == 14:
                self.state = "FA"
                self.tell()


def test_an_stm_on_a_bridge_passes_a_case_and_its_frames_are_counted():
    bridge = Stm(ANYWHERE, role="stm", name="Mine", signals=["power"])
    with serving(bridge):
        run = stmbench.run("9a.1.0", link=bridge.url)
        with closing(Bench(bridge.url)) as bench:
            assert bench.hello.counts and bench.hello.name == "Mine"
    assert [(each.verdict, each.reason) for each in run.outcomes] == [("PASS", "")]


def test_an_output_is_sent_on_a_change_and_to_each_bench_and_an_occurrence_is_not_kept():
    bridge = stmbench.Bridge(ANYWHERE, role="onboard", name="", signals=["emergency_brake", "jru"])
    bridge.set("emergency_brake", True)
    bridge.set("jru", {"event": "other"})
    with serving(bridge):
        with closing(Bench(bridge.url)) as bench:
            assert bench.next() == ("emergency_brake", True)
            bridge.set("emergency_brake", True)
            bridge.set("emergency_brake", False)
            assert bench.next() == ("emergency_brake", False)
        with closing(Bench(bridge.url)) as bench:
            assert bench.next() == ("emergency_brake", False)


def test_a_mistake_names_its_signal():
    with pytest.raises(stmbench.InputError, match=r"emergency_break.*emergency_brake"):
        stmbench.Bridge(ANYWHERE, role="onboard", name="", signals=["emergency_break"])
    bridge = stmbench.Bridge(ANYWHERE, role="onboard", name="", signals=["power", "dmi_status"])
    with serving(bridge):
        for signal, value, cause in (
            ("power", True, "'power' is not among"),
            ("dmi_status", {"mode": "X"}, "dmi_status.mode"),
        ):
            with pytest.raises(stmbench.InputError, match=cause):
                bridge.set(signal, value)
        with pytest.raises(stmbench.InputError, match="SAP 33 of STM 300"):
            bridge.send(300, 33, b"")


def test_an_exception_in_the_adapter_is_an_error_and_no_verdict_on_the_device():
    class Broken(Stm):
        def on_message(self, nid_stm, sap, message):
            raise RuntimeError("broken")

    bridge = Broken(ANYWHERE, role="stm", name="", signals=["power"])
    with serving(bridge) as errors:
        assert stmbench.run("9a.1.0", link=bridge.url).outcomes[0].verdict == "ERROR"
    assert [str(error) for error in errors] == ["broken"]


def test_the_example_carries_everything_both_ways_and_ends_with_its_on_board():
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"127.0.0.1:{server.getsockname()[1]}"
        with listening("docs/examples/example_onboard.py", address, ANYWHERE) as (_, url), closing(Bench(url)) as bench:
            with server.accept()[0] as lab_port, lab_port.makefile("r") as lines:
                lab_port.settimeout(30)
                for frame, line in (
                    (Frame.signal("power", True), "POWER 1"),
                    (Frame.signal("motion", {"speed": 40}), "SPEED 40.0 0.0"),
                    (Frame.balise(b"\xa1"), "BALISE a1"),
                    (Frame.connect(20, 33), "OPEN 20 33"),
                    (Frame.data(20, 33, b"\x14"), "DATA 20 33 14"),
                    (Frame.disconnect(20, 33, final=True), "CLOSE 20 33 1"),
                ):
                    bench.link.send(frame)
                    assert lines.readline().replace(".0", "") == line.replace(".0", "") + "\n"
                lab_port.sendall(b"EB 1\nDATA 20 33 14\nCLOSE 20 33 0\n")
                told = [("emergency_brake", True), Frame.data(20, 33, b"\x14"), Frame.disconnect(20, 33, final=False)]
                assert [bench.next() for _ in told] == told
            assert bench.next() == "lost"
