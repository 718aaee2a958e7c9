from cli.main import main
from tests.testdb.case_files import PROFILE, changed, line_of, write


def test_clean_files_give_status_0(tmp_path):
    write(tmp_path)
    write(tmp_path, "profile.yaml", PROFILE)
    assert main(["check", str(tmp_path)]) == 0


def test_each_mistake_is_one_line_and_the_status_is_2(tmp_path, capsys):
    case = write(tmp_path, text=changed("identity:", "identiti:"))
    profile = write(tmp_path, "profile.yaml", changed("line: cts", "line: dtr", PROFILE))
    assert main(["check", str(tmp_path)]) == 2
    first, second = capsys.readouterr().out.splitlines()
    assert first == f"{case}:5: unknown key 'identiti'; did you mean 'identity'?"
    assert second.startswith(f"{profile}:{line_of('emergency_brake', PROFILE)}: wires.emergency_brake: ")
