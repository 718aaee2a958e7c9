import json
import os
import queue
import signal
import socket
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import stmbench
from cli.main import main
from core.layers.sll import Route
from core.trace.events import LinkChanged, Telegram
from core.trace.frames import Sap
from core.trace.trace import MemoryTrace
from drivers.bus import open_bus, tap
from drivers.link import Damaged, LinkError
from stmbench.logs.jobs import Listen
from stmbench.logs.listening import Listening
from stmbench.session.session import Session, Settings
from stmbench.session.station import Station
from testdb.recording import Recording
from tests.core.layers.wire import Wire
from tests.drivers.captures.forms import MESSAGES, start_up
from tests.drivers.desk import terminal

FRAMES = [frame for _, frame in start_up()]
STREAM = b"".join(FRAMES)


class Gateway:
    """Sends a stream to the first bench that connects, and keeps whatever that sends."""

    def __init__(self, stream, hang_up=True):
        self._server = socket.create_server(("127.0.0.1", 0))
        self._server.settimeout(60)
        self.url, self.received = f"tcp://127.0.0.1:{self._server.getsockname()[1]}", None
        self._thread = threading.Thread(target=self._serve, args=(stream, hang_up), daemon=True)
        self._thread.start()

    def _serve(self, stream, hang_up):
        with self._server, self._server.accept()[0] as connection:
            connection.sendall(stream)
            if hang_up:
                connection.shutdown(socket.SHUT_WR)
            self.received = connection.recv(100)

    def heard(self):
        self._thread.join(60)
        return self.received


class ScriptedLine:
    """It has no `write`."""

    def __init__(self, chunks):
        self.chunks, self.closed = iter(chunks), False

    def read(self, timeout):
        for chunk in self.chunks:
            return chunk
        raise LinkError("unplugged")

    def close(self):
        self.closed = True


def telegrams(trace):
    return [event.body.data for event in trace.events() if isinstance(event.body, Telegram)]


def test_a_gateways_stream_is_recorded_until_it_hangs_up_and_no_byte_is_sent(tmp_path, capsys):
    gateway, path = Gateway(STREAM), tmp_path / "bus.stmrec"
    assert main(["listen", "--bus", gateway.url, "--record", str(path), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["frames"], result["messages"], gateway.heard()) == (len(FRAMES), len(MESSAGES), b"")
    assert "closed the connection" in result["cut_short"]
    assert [each.data for each in stmbench.open_recording(path).messages()] == [data for _, data in MESSAGES]


@pytest.mark.skipif(sys.platform == "win32", reason="a console process cannot be sent Ctrl-C alone")
def test_ctrl_c_ends_it_in_good_order_and_errors_are_told_as_they_come(tmp_path):
    wire, control = Wire(), Route(90, 2, Sap.CONTROL)
    wire.connect(control).data(control, MESSAGES[0][1], crc_error=1).wait(2)
    gateway, path = Gateway(b"".join(frame for _, frame in wire.frames), hang_up=False), tmp_path / "bus.stmrec"
    command = [sys.executable, str(Path(__file__).parents[3] / "main.py"), "listen", "--bus", gateway.url]
    with subprocess.Popen([*command, "--record", str(path)], stderr=subprocess.PIPE, text=True) as bench:
        watchdog = threading.Timer(60, bench.kill)
        watchdog.start()
        told = next((line for line in bench.stderr if "sll-crc" in line), "")
        bench.send_signal(signal.SIGINT)
        status = bench.wait()
        watchdog.cancel()
    assert (status, "error" in told, gateway.heard()) == (1, True, b"")
    with Recording.open(path) as recording:
        assert (recording.summary.interrupted, recording.capture.ending.cut_short) == (False, "")


def test_listening_is_a_job_that_tells_of_a_lost_line():
    session = Session(Settings(), trace := MemoryTrace())
    Listen(Gateway(STREAM).url).perform(session)
    assert (telegrams(trace), session.controls.status.state) == (FRAMES, "finished")
    assert "the line was lost" in session.controls.remarks[0]


def test_on_a_serial_port_nothing_is_sent_and_the_transmitter_stays_off():
    with terminal() as (far_end, name):
        line, trace = open_bus(f"serial:{name}", silent=True), MemoryTrace()
        port = line.port
        assert (port.baudrate, port.bytesize, port.parity, port.stopbits) == (1_500_000, 8, "E", 1)
        assert (port.rts, port.dtr) == (False, False)
        os.write(far_end, STREAM)
        listening = Listening(name, line, Station(trace), {})
        listening.run(lambda: listening.intake.frames == len(FRAMES))
        os.set_blocking(far_end, False)
        with pytest.raises(BlockingIOError):
            os.read(far_end, 1)
    assert (telegrams(trace), port.is_open) == (FRAMES, False)


def test_bytes_one_by_one_give_the_same_frames_and_a_cut_last_one_is_only_skipped():
    line, trace = ScriptedLine(bytes((byte,)) for byte in STREAM + FRAMES[0][:9]), MemoryTrace()
    ending = Listening("test", line, Station(trace), {}).run(lambda: False)
    assert (telegrams(trace), ending.skipped, line.closed) == (FRAMES, 1, True)
    assert "unplugged" in ending.cut_short
    assert not any(isinstance(event.body, LinkChanged) and event.body.state == "damaged" for event in trace.events())


def test_what_waits_for_a_busy_bench_is_bounded_and_its_loss_is_told_once(monkeypatch):
    monkeypatch.setattr(tap, "MOST_WAITING_BYTES", 10_000)
    ended = queue.Queue()

    def flood():
        yield from [bytes(1000)] * 100
        ended.put(True)

    reader = tap.Tap(ScriptedLine(flood()))
    ended.get(timeout=60)
    reader.close()
    heard = list(iter(lambda: reader.take(0), None))
    assert sum(isinstance(each, tap.Chunk) for each in heard) <= 10
    assert sum(isinstance(each, Damaged) for each in heard) == 1


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("serial:/no/such/port", "no such port"),
        ("serial:COM3?rtscts=1", "transmitter"),
        ("tpc://127.0.0.1:1", "did you mean 'tcp'"),
        ("sim:", "within one process"),
    ],
)
def test_a_bus_that_cannot_be_opened_is_one_line_and_no_recording(tmp_path, capsys, url, cause):
    assert main(["listen", "--bus", url, "--record", str(tmp_path / "bus.stmrec")]) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "bus.stmrec").exists()
