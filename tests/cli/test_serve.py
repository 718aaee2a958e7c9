"""`serve` as a process of its own, and `run` against it."""

import json
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from cli.main import main
from core.reference import make_device
from core.trace.frames import Frame, Kind
from drivers import framing
from drivers.framing import encode
from drivers.handshake import greet
from drivers.link import LinkError
from drivers.links import open_link
from tests.drivers.desk import PATIENCE_S, collect, frames, listening, serve_process, served
from tests.proofs.served import LINKS, run_served, sample

# These cases give the STM 10 s for each answer. At this speed a loaded machine still has a second for it.
SPEED = "10"


@pytest.fixture
def run(capsys):
    def run(case, url, *more):
        status = main(["run", case, "--link", url, "--json", *map(str, more)])
        out, error = capsys.readouterr()
        return status, {json.loads(line)["verdict"] for line in out.splitlines()}, out + error

    return run


def test_one_case_of_each_identity_and_side_passes_on_each_link():
    # They wait far more than they compute, so all six run side by side.
    desks = [(link, sample(role)) for link in LINKS for role in ("onboard", "stm")]
    with ThreadPoolExecutor(len(desks)) as pool:
        runs = [(link, pool.submit(run_served, link, executions, int(SPEED))) for link, executions in desks]
    last = [(link, attempts[-1][1]) for link, done in runs for attempts in done.result()]
    assert [(link, result.plan.name, result.reason) for link, result in last if result.verdict != "PASS"] == []
    assert len({(link, result.plan.side, result.plan.identity) for link, result in last}) == 3 * (4 + 2)


def test_the_example_stm_passes_9a_1_0(run):
    with listening("-I", "-S", "docs/examples/example_stm.py", 0) as (_, url):
        status, verdicts, output = run("9a.1.0", url)
    assert (status, verdicts) == (0, {"PASS"}), output


def test_a_served_fault_fails(run):
    with serve_process("tcp", "--role", "stm", "--speed", SPEED, "--fault", "stm-ignores-fa-order") as (_, url):
        status, verdicts, output = run("9a.1.0", url, "--speed", SPEED)
    assert (status, verdicts) == (1, {"FAIL"}), output


class Unlucky:
    """A good STM, whose link has an accident when the order to FA comes."""

    def __init__(self, accident):
        self.stm, self.accident = make_device("stm"), accident

    @property
    def deadline(self):
        return self.stm.deadline

    def step(self, now, frame=None):
        if frame and frame.kind == Kind.DATA and any(packet.nid == 14 for packet in frame.decoded.packets):
            self.accident()
        return self.stm.step(now, frame)


def test_a_far_end_that_closes_while_a_step_waits_is_an_error_and_the_trace_is_kept(run, tmp_path):
    def hang_up():
        raise LinkError("unplugged")

    with served("tcp", lambda: Unlucky(hang_up), speed=int(SPEED)) as url:
        status, verdicts, output = run("9a.1.0", url, "--speed", SPEED, "--record", tmp_path / "run.stmrec")
    assert (status, verdicts) == (3, {"ERROR"}), output
    assert (tmp_path / "run.stmrec").stat().st_size


def test_an_output_that_is_missing_after_damage_is_inconclusive(run, monkeypatch):
    def spoil_messages():
        monkeypatch.setattr(framing, "encode", lambda frame: b"noise\0" if frame[0] == Kind.DATA else encode(frame))

    with served("tcp", lambda: Unlucky(spoil_messages), speed=int(SPEED)) as url:
        status, verdicts, output = run("9a.1.0", url, "--speed", SPEED)
    assert (status, verdicts) == (3, {"INCONCLUSIVE"}), output
    assert "damage" in output


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals to one process")
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_the_profile_configures_the_device_and_a_signal_ends_it_cleanly(tmp_path, ending):
    profile = tmp_path / "profile.yaml"
    profile.write_text("format: 1\nnid_stm: 77\n", encoding="utf-8")
    with serve_process("tcp", "--role", "stm", "--profile", profile) as (process, url), closing(open_link(url)) as link:
        greet(link, 1, lambda: False, PATIENCE_S)
        link.send(Frame.signal("power", True))
        collect(link, lambda found: Frame(Kind.CONNECT, 77, 33) in frames(found))
        process.send_signal(ending)
        assert process.communicate(timeout=PATIENCE_S) == ("", "bench connected\n")
        assert process.returncode == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--link", "sim:"], "only within one process"),
        (["--link", "tcp://127.0.0.1"], "tcp://HOST:PORT"),
        (["--link", "serial:no-such-port"], "no-such-port: there is no such port"),
        (["--fault", "no-such-fault"], "no fault 'no-such-fault'"),
        (["--role", "onboard", "--fault", "stm-ignores-fa-order"], "needs --role stm"),
        (["--speed", "0"], "speed"),
        (["--profile", "no-such-profile.yaml"], "no-such-profile.yaml"),
    ],
)
def test_a_mistake_is_one_line_and_status_2(capsys, arguments, words):
    options = {"--role": "stm", "--link": "tcp://127.0.0.1:0"} | dict(zip(arguments[::2], arguments[1::2], strict=True))
    assert main(["serve", *(word for option in options.items() for word in option)]) == 2
    out, error = capsys.readouterr()
    assert (out, error.count("\n")) == ("", 1)
    assert words in error
