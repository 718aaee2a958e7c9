"""Each mistake names its line and its cause, and a file as people save it reads like a clean one."""

import codecs
from pathlib import Path

import pytest

from core.errors import InputError
from testdb.library import check_paths, check_text
from tests.testdb.case_files import CASE, bound, changed, line_of, write

# What is replaced, by what, the words of the line to be blamed, and the cause.
MISTAKES = [
    ("format: 1", "format: 2\nnovelty: x", "format: 2", "update STM Bench"),
    ("format: 1", "format: one", "format:", "format must be 1"),
    ("format: 1\n", "", "id:", "format is missing"),
    ("id: lab", "id: my lab", "id:", "an id has"),
    ("identity:", "identiti:", "identiti", "did you mean 'identity'"),
    ("  requirements:", "  requirments:", "requirments", "did you mean 'requirements'"),
    ("      do:", "      doo:", "doo", "did you mean 'do'"),
    ("{state: DA}", "{state: DA, fields: [{id: 1, maximun: 5}]}", "maximun", "did you mean 'maximum'"),
    ("{state: DA}", "{state: DAA}", "DAA", "did you mean 'DA'"),
    ("{X: FA}", "{X: unchangd}", "unchangd", "did you mean 'unchanged'"),
    ("NTC ${X}", "1", "level: 1", "L0, L1"),
    ("      do:", "      text: again\n      do:", "again", "given twice, first in line 31"),
    ("      do:", "\tdo:", "\tdo", "a tab cannot indent"),
    ("      do:", "     do:", "do:", "indentation"),
    ("{X: FA}", "{X: FA", "{X: FA", "not closed"),
    ("text: NO", "text: 'NO", "'NO", "never closed"),
    ("text: NO", "text: Note: this", "Note", "in quotes"),
    ("text: NO", "text: “NO”", "“NO", "typographic"),
    ("text: NO", "text: N\x00O", "N\x00", "U+0000"),
    ("text: NO", "text:", "- text:", "it is empty"),
    ("text: NO", "text: !!python/object/apply:os.getcwd []", "!!", "tags are not read"),
    ('"${limit}"', "${limit}", "within", 'needs quotes around it, as in "${limit}"'),
    ('"${limit}"', "1,5 s", "within", "a comma ends the value"),
    ('"${limit}"', '"${limt}"', "within", "did you mean 'limit'"),
    ('"${limit}"', '"${limit"', "within", "not closed"),
    ("limit: 1.5 s", "limit: 1.5", "limit: 1.5", "needs a unit"),
    ("limit: 1.5 s", "limit: Ts99", "Ts99", "unknown supplier delay"),
    ("limit: 1.5 s", "limit: ${limit}", "limit: $", "stands for itself"),
    ("limit: 1.5 s", "limit: 1 + ${limit}", "limit: 1", "stands for itself"),
    ("braked: off", "braked: perhaps", "perhaps", "boolean"),
    ("signal: emergency_brake", "signal: emergency_break", "_break", "did you mean 'emergency_brake'"),
    ("send: failure", "send: unusd", "unusd", "did you mean 'unused'"),
    ("NID_STMSTATE: FA", "NID_STATE: FA", "NID_STATE", "did you mean 'NID_STMSTATE'"),
    ("NID_STMSTATE: CS", "NID_STMSTATE: 99", "99", "NID_STMSTATE"),
    ("run: watch", "run: wach", "wach", "did you mean 'watch'"),
    ("  watch:\n", "  watch:\n    - run: watch # again\n", "again", "watch -> watch"),
    ("name: NL", "name: SN", "- [{name", "two variants"),
    ("    stms: {X: FA}\n", "    stms: {X: FA}\n---\nid: second\n", "second", "second document"),
    ("  start:", "  provokes: [no-such-rule]\n  start:", "provokes", "unknown monitor rule"),
    ("{applied:", "{aplied:", "aplied", "no run uses ${aplied}; did you mean 'applied'"),
    ("format: 1", "```yaml\nformat: 1", "```", "Markdown"),
]


@pytest.mark.parametrize(("old", "new", "blamed", "cause"), MISTAKES, ids=[each[3] for each in MISTAKES])
def test_a_mistake_names_its_line_and_cause(old, new, blamed, cause):
    text = changed(old, new)
    (problem,) = check_text(text, Path("case.yaml"))
    assert cause in problem.text
    assert problem.line == line_of(blamed, text)


def test_binding_raises_one_line_with_file_and_line(tmp_path):
    with pytest.raises(InputError, match=r"case\.yaml:7: within: .*needs a unit"):
        bound(write(tmp_path, text=changed("1.5 s", "1.5")))


SAVED = {
    "BOM": codecs.BOM_UTF8 + CASE.encode(),
    "UTF-16": CASE.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": CASE.encode("utf-16-be"),
    "Windows-1252": CASE.replace("\n", "\r\n").encode("cp1252"),
    "CR": CASE.replace("\n", "\r").encode(),
    "no-break spaces": CASE.replace(" ", "\xa0").encode(),
    "zero-width spaces": CASE.replace(": ", "\u200b: ").encode(),
    "tab after a colon": CASE.replace("format: ", "format:\t").encode(),
    "document marks": f"---\n{CASE}---\n".encode(),
    "merge key": changed("{X: {state: DA}}", "{X: {<<: {state: CS, ker: false}, state: DA}}").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, form):
    (tmp_path / "saved.yaml").write_bytes(SAVED[form])
    assert bound(tmp_path / "saved.yaml").model_dump() == bound(write(tmp_path)).model_dump()


def test_mixed_encodings_are_refused(tmp_path):
    (tmp_path / "case.yaml").write_bytes(CASE.encode() + "# é".encode("cp1252"))
    assert "save it as UTF-8" in check_paths([tmp_path])[0].text


def test_a_file_that_is_being_typed_never_raises():
    lines = CASE.splitlines(keepends=True)
    texts = [CASE[:end] for end in range(0, len(CASE), 7)]
    for index, line in enumerate(lines):
        key = line.partition(":")[0]
        for edit in ("", f"{key}:\n", f"{key}: x\n", f"{key}: [x]\n", f"{key}: {{x: [y]}}\n"):
            depth = len(line) - len(line.lstrip())
            end = next((n for n in range(index + 1, len(lines)) if lines[n][: depth + 1].strip()), len(lines))
            texts.append("".join([*lines[:index], edit, *lines[end:]]))
    for text in texts:
        assert all(1 <= problem.line <= text.count("\n") + 1 for problem in check_text(text, Path("case.yaml")))
