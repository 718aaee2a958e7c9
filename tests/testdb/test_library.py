import shutil

import pytest

from core.errors import InputError
from core.profile import Profile
from testdb import library as library_module
from testdb.library import SHIPPED, check_paths, load_library
from testdb.profiles import parse_profile
from tests.testdb.case_files import CASE, PROFILE, SAMPLES, bound, changed, first_execution, write


def library_of(folder, *ids):
    for number, case in enumerate(ids):
        write(folder, f"{number}.yaml", changed("lab.7.10", case))
    return load_library([folder], shipped=False)


def cases(executions):
    return list(dict.fromkeys(each.case for each in executions))


def test_a_case_of_format_1_is_read():
    first, second = load_library([SAMPLES / "case-format-1.yaml"], shipped=False).executions
    assert (first.key, second.key) == (("lab.7.10", "onboard", "SN"), ("lab.7.10", "onboard", "NL"))
    assert (second.title, second.identity, second.origin) == ("Brake test at Zürich, mode NL", "010", "user")
    procedure = second.bind(Profile())
    assert (procedure.start.mode, procedure.start.level) == ("NL", "NTC 20")
    assert [(step.step, step.text) for step in procedure.steps] == [("1", "NTC-A reports its failure"), ("2", "NO")]
    expectation = procedure.steps[1].expect[0]
    assert (expectation.pattern.equals, expectation.within.value({})) == (False, 1_500_000)
    assert list(procedure.messages) == ["failure"]


def test_a_binding_is_kept_but_not_for_another_profile():
    execution = first_execution(SAMPLES / "case-format-1.yaml")
    assert execution.bind(Profile()) is execution.bind(Profile())
    assert execution.bind(parse_profile(PROFILE, "p")).start.level == "NTC 9"


def test_a_profile_with_too_few_stms_still_gives_a_procedure_to_show(tmp_path):
    path = write(tmp_path, text=changed("{X: {state: DA}}", "{Y: {state: CS}, X: {state: DA}}"))
    procedure = first_execution(path).bind(parse_profile("stms: [{nid_stm: 254, name: A}]", "p"))
    assert procedure.start.level == "NTC 253"


def test_an_stm_under_test_has_the_nid_stm_that_the_profile_declares(tmp_path):
    execution = first_execution(write(tmp_path, text=changed("onboard:", "stm:")))
    assert [execution.bind(Profile(nid_stm=nid)).start.level for nid in (None, 0)] == ["NTC 20", "NTC 0"]


def test_a_ker_stm_is_cast_as_one(tmp_path):
    assert bound(write(tmp_path, text=changed("{state: DA}", "{state: DA, ker: yes}"))).start.level == "NTC 8"


def test_cases_are_in_natural_order(tmp_path):
    ordered = ["7h.2", "8a.1", "10a.2", "10a.10", "10f.2", "lab.1"]
    assert cases(library_of(tmp_path, *reversed(ordered)).executions) == ordered


def test_the_on_board_comes_before_the_stm(tmp_path):
    stm = CASE[CASE.index("onboard:") :].replace("onboard:", "stm:")
    write(tmp_path, text=changed("onboard:", stm + "onboard:"))
    library = load_library([tmp_path], shipped=False)
    assert [each.side for each in library.executions] == ["onboard", "onboard", "stm", "stm"]
    assert [each.side for each in library.select(["lab"], "stm")] == ["stm", "stm"]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["10a.1"], ["10a.1"]),
        (["10A"], ["10a.1", "10a.10"]),
        (["1"], ["1a.1"]),
        (["010"], ["10a.1", "10a.10", "10b.1"]),
        (["10b", "1", "10b.1"], ["1a.1", "10b.1"]),
    ],
)
def test_a_leading_part_is_cut_at_a_dot_or_after_the_number(tmp_path, words, expected):
    assert cases(library_of(tmp_path, "1a.1", "10a.1", "10a.10", "10b.1").select(words)) == expected


@pytest.mark.parametrize(
    ("word", "side", "cause"),
    [("la", None, "no case 'la'"), ("", None, "no case ''"), ("lab.2", None, "mean 'lab.1'"), ("lab", "stm", "an STM")],
)
def test_a_word_that_selects_nothing_is_refused(tmp_path, word, side, cause):
    with pytest.raises(InputError, match=cause):
        library_of(tmp_path, "lab.1").select([word], side)


def test_the_projects_cases_run_only_when_asked_for(tmp_path, monkeypatch):
    monkeypatch.setattr(library_module, "SHIPPED", tmp_path.resolve())
    write(tmp_path, "a.yaml", changed("id: lab.7.10", "id: 8a.1\norigin: unisig"))
    write(tmp_path, "b.yaml", changed("id: lab.7.10", "id: own.1\norigin: project"))
    library = load_library()
    assert [cases(library.select(words)) for words in ([], ["own"], ["ALL"])] == [
        ["8a.1"],
        ["own.1"],
        ["8a.1", "own.1"],
    ]


def test_a_users_file_cannot_pass_as_the_standards(tmp_path):
    assert bound(write(tmp_path, text=CASE + "origin: unisig\n")).origin == "user"


def test_a_broken_file_does_not_hide_the_others(tmp_path):
    write(tmp_path, "deep/good.YML")
    write(tmp_path, "profile.yaml", PROFILE)
    write(tmp_path, ".#lock.yaml", "[")
    broken = [write(tmp_path, "a.yaml", "a: ["), write(tmp_path, "b.yaml", changed("id: lab.7.10\n", ""))]
    library = load_library([tmp_path, tmp_path / "deep"], shipped=False)
    assert cases(library.executions) == ["lab.7.10"]
    assert [problem.path for problem in library.problems] == broken


def test_an_id_is_unique_without_regard_to_letter_case(tmp_path):
    write(tmp_path, text=changed("lab.7.10", "8A.1"))
    library = load_library([tmp_path])
    assert "the id 8A.1 is taken by" in library.problems[0].text
    assert [each.origin for each in library.select(["8a.1"])] == ["unisig"]


@pytest.mark.parametrize(("name", "cause"), [("missing", "cannot read"), (".", "no .yaml file")])
def test_a_folder_without_cases_is_a_problem(tmp_path, name, cause):
    assert cause in load_library([tmp_path / name], shipped=False).problems[0].text


def test_a_copy_of_the_shipped_library_checks_clean(tmp_path):
    assert check_paths([shutil.copytree(SHIPPED, tmp_path / "copy")]) == []


def test_identities_008_and_009_have_their_24_cases_with_text_and_clause():
    executions = load_library().select(["8", "9"])
    assert len({each.case for each in executions if each.side == "stm"}) == 8
    assert len({each.case for each in executions}) == 24
    for execution in executions:
        procedure = execution.bind(Profile())
        assert procedure.origin == "unisig"
        assert procedure.requirements and procedure.notes
        assert all(each.text and each.clause for step in procedure.steps for each in step.expect)
