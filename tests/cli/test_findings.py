import json
from xml.etree import ElementTree

import pytest

from cli.findings import FindingLines
from cli.main import main
from core.trace.events import Finding

NO_STM_2 = ["run", "9a.2.0.1.2", "9c.2.0.1.2", "--fault", "no-function-addresses"]


def test_each_distinct_finding_is_printed_once(capsys):
    assert main(NO_STM_2) == 0
    printed = capsys.readouterr().out
    assert printed.count("(1 monitor finding)") == 2
    assert printed.count("got no STM-2") == 1 and "SUBSET-035 10.1.1.4, rule connection-data-missing" in printed


def test_with_json_the_findings_stay_out_of_the_objects_way(capsys):
    main([*NO_STM_2, "--json"])
    out, err = capsys.readouterr()
    assert [json.loads(line)["findings"] for line in out.splitlines()] == [1, 1]
    assert err.count("got no STM-2") == 1


def test_findings_that_differ_in_a_figure_are_one_and_those_of_other_packets_are_not():
    lines = FindingLines()
    for text in ("STM 20 got no STM-2 after 1.5 s", "STM 21 got no STM-2 after 7 s", "STM 20 got no STM-5 after 1.5 s"):
        lines.notice(Finding("rule", "error", "SUBSET-035 1.1", "onboard", text, 0))
    assert len(lines.take()) == 2


@pytest.mark.parametrize(("flags", "status", "failures"), [([], 0, "0"), (["--strict"], 1, "2")])
def test_strict_makes_any_error_of_the_device_status_1_and_a_failure_in_junit(tmp_path, flags, status, failures):
    assert main([*NO_STM_2, *flags, "--report", str(tmp_path / "junit.xml")]) == status
    root = ElementTree.parse(tmp_path / "junit.xml").getroot()
    assert root.get("failures") == failures
    assert all("got no STM-2" in each.get("message") for each in root.iter("failure"))


def test_strict_passes_over_what_the_bench_does_on_purpose():
    assert main(["run", "P.state.1", "--strict"]) == 0
