"""The index makes listing quick, and can never make it wrong."""

import os
import pickle
import shutil

import pytest

import resources
from core.profile import Profile
from testdb import library
from testdb.library import load_library
from testdb.loading import files, index

CASE = resources.read_text("templates/case-onboard.yaml")


def save(folder, name, text):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text(text, encoding="utf-8")


@pytest.fixture
def lab(tmp_path, monkeypatch):
    """A case whose title comes from a file that its shared file includes. The shipped library is one case."""
    save(tmp_path, "shipped/one.yaml", CASE.replace("id: lab.1", "id: one\norigin: unisig"))
    monkeypatch.setattr(library, "SHIPPED", tmp_path.resolve() / "shipped")
    lines = ["title: ${name}\ninclude: shared.yaml" if line.startswith("title:") else line for line in CASE.split("\n")]
    save(tmp_path, "lab/case.yaml", "\n".join(lines))
    save(tmp_path, "lab/shared.yaml", "include: deep/.names.yaml")
    save(tmp_path, "lab/deep/.names.yaml", "values: {name: first}")
    return tmp_path / "lab"


@pytest.fixture
def parsed(monkeypatch):
    names, parse = [], files.parse
    monkeypatch.setattr(files, "parse", lambda text, path: names.append(path.name) or parse(text, path))
    return names


def listed(*folders):
    found = load_library(folders)
    return [(*each.heading, each.path) for each in found.executions], [str(each) for each in found.problems]


def titles(*folders):
    return [each.title for each in load_library(folders).executions if each.origin == "user"]


def test_the_shipped_library_is_listed_again_without_parsing_and_is_the_same(parsed):
    first = listed()
    assert parsed and first[0]
    parsed.clear()
    assert listed() == first and not parsed


def test_a_change_to_an_included_file_shows_though_its_size_and_date_stay(lab, parsed):
    assert titles(lab) == ["first"]
    names = lab / "deep/.names.yaml"
    before = names.stat()
    save(lab, "deep/.names.yaml", "values: {name: other}")
    os.utime(names, ns=(before.st_atime_ns, before.st_mtime_ns))
    parsed.clear()
    assert titles(lab) == ["other"] and "one.yaml" not in parsed


def test_a_lost_include_and_a_doubled_id_are_told_each_time(lab):
    assert titles(lab) == ["first"]
    shutil.copy(lab / "case.yaml", lab / "copy.yaml")
    assert listed(lab) == listed(lab) and "is taken by" in listed(lab)[1][0]
    (lab / "deep/.names.yaml").unlink()
    assert not titles(lab) and "there is no file" in listed(lab)[1][0]


def test_a_copy_of_a_shipped_case_is_still_the_users(lab):
    assert [each.origin for each in load_library().executions] == ["unisig"]
    (library.SHIPPED / "one.yaml").rename(lab / "one.yaml")
    save(library.SHIPPED, "shared.yaml", "values: {}")
    assert {each.origin for each in load_library([lab]).executions} == {"user"}


@pytest.mark.skipif(os.name == "nt", reason="a symbolic link needs a privilege")
def test_an_include_that_has_become_a_link_out_of_the_folder_is_refused(lab):
    assert titles(lab) == ["first"]
    (lab / "deep").rename(lab.parent / "away")
    (lab / "deep").symlink_to(lab.parent / "away")
    assert "outside the case's folder" in listed(lab)[1][0]


def test_a_listed_case_runs_as_it_was_listed_here_and_in_another_process(lab):
    load_library([lab])
    (execution,) = load_library([lab]).select(["lab.1"])
    shutil.rmtree(lab)
    assert execution.bind(Profile()).title == "first"
    copy = pickle.loads(pickle.dumps(execution))
    assert (copy.bind(Profile()).title, copy.sources) == ("first", execution.sources)


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"first", b"wrong"), bytes.upper]
)
def test_a_damaged_index_is_replaced(lab, damage):
    sound, content = listed(lab), index.index_path().read_bytes()
    index.index_path().write_bytes(damage(content))
    assert listed(lab) == sound and index.index_path().read_bytes() == content


def test_the_index_of_another_release_is_not_used(lab, parsed, monkeypatch):
    listed(lab)
    parsed.clear()
    monkeypatch.setattr(index, "_loader", lambda: b"another")
    assert titles(lab) == ["first"] and "case.yaml" in parsed


def test_an_index_that_cannot_be_written_does_no_harm(lab, monkeypatch, capsys):
    index.index_path().mkdir()
    assert titles(lab) == ["first"]
    monkeypatch.setenv("STMBENCH_HOME", str(lab / "case.yaml" / "home"))
    assert titles(lab) == ["first"] and capsys.readouterr() == ("", "")


def test_the_index_does_not_grow_for_ever(lab, monkeypatch):
    monkeypatch.setattr(index, "MAX_ENTRIES", 4)
    for number in range(6):
        save(lab, "shared.yaml", f"values: {{name: n{number}}}")
        assert titles(lab) == [f"n{number}"]
    assert len(index._load()) == 4
