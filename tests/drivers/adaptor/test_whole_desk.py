"""Link, bus and adaptor together."""

import json
from concurrent.futures import ThreadPoolExecutor

from cli.main import main
from testdb.recording import Recording
from tests.drivers.adaptor.served import served_with_adaptor
from tests.proofs.ordinary import profile
from tests.proofs.served import DESKS, run_served
from tests.running import shipped
from tests.standard_desk import on_standard_interfaces

SPEED = 5


def test_a_served_desk_passes_a_case_on_each_side_over_tcp_and_pseudo_terminals():
    chosen = shipped().select(["9f.2.0.2.0"], "onboard"), shipped().select(["9f.1.0"], "stm")
    with ThreadPoolExecutor(len(DESKS)) as pool:
        runs = [pool.submit(run_served, desk, each, SPEED) for desk, each in zip(DESKS, chosen, strict=True)]
    results = [attempts[-1][1] for done in runs for attempts in done.result()]
    assert [(each.verdict, each.reason) for each in results] == [("PASS", "")] * 2


def test_an_on_board_needs_only_bus_adaptor_balises_and_an_operator():
    trace = on_standard_interfaces(shipped().select(["9f.2.0.2.0", "9b.2.0.1.1.0"], "onboard"), profile())
    assert [(each.verdict, each.reason) for each in trace.results] == [("PASS", "")] * 2
    assert any(check.evidence == "indirect" for each in trace.results for check in each.checks.values())


def test_a_profile_holds_the_whole_desk(tmp_path):
    path, recorded = tmp_path / "desk.yaml", tmp_path / "run.stmrec"
    with served_with_adaptor("stm", speed=10) as urls:
        path.write_text(f"desk: {json.dumps(urls)}")
        assert main(["run", "9a.1.0", "--profile", str(path), "--speed", "10", "--record", str(recorded)]) == 0
    with Recording.open(recorded) as recording:
        assert (recording.channels.urls, recording.channels.carriers["power"]) == (urls, "adaptor")


def test_check_names_the_line_of_a_wrong_url(tmp_path, capsys):
    path = tmp_path / "desk.yaml"
    path.write_text("name: Desk\ndesk:\n  link: tcp://127.0.0.1:5000\n  adaptor: tcp://127.0.0.1:6000?odo=6001\n")
    assert main(["check", str(path)]) == 2
    assert "desk.yaml:4: desk.adaptor" in "".join(capsys.readouterr())
