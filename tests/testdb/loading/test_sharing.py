"""Includes, runs and values, and the limits on what they may grow to."""

from pathlib import Path

import pytest

from testdb.library import check_paths, check_text
from tests.testdb.case_files import CASE, bound, changed, first_execution, write

NOTE = "notes: [{where: %s, printed: a, reading: b}]\n"


def causes(*paths):
    return " | ".join(problem.text for problem in check_paths(paths))


def test_a_case_takes_from_its_includes_what_it_does_not_have(tmp_path):
    write(tmp_path, "lib/base.yaml", NOTE % "base" + "values: {limit: 9s, who: base}\nmessages: {failure: {hex: 00}}")
    write(tmp_path, "lib/a.yaml", NOTE % "a" + "include: [base.yaml]\nvalues: {who: a}")
    write(tmp_path, "lib/b.yaml", "include: base.yaml")
    text = changed("  start:", "  " + NOTE % "procedure" + "  start:") + NOTE % "case" + "purpose: ${who}\n"
    path = write(tmp_path, text=text + r"include: [lib\a.yaml, lib/b.yaml]")
    procedure = bound(path)
    assert (procedure.purpose, procedure.messages["failure"].hex) == ("a", None)
    assert procedure.steps[1].expect[0].within.text == "1.5 s"
    assert [note.where for note in procedure.notes] == ["case", "procedure", "a", "base"]
    sources = first_execution(path).sources
    assert list(sources) == ["case.yaml", "lib/a.yaml", "lib/base.yaml", "lib/b.yaml"]
    assert sources["lib/b.yaml"] == "include: base.yaml"


def test_two_includes_may_not_differ_on_a_name(tmp_path):
    write(tmp_path, "a.yaml", "values: {v: 1}")
    write(tmp_path, "b.yaml", "values: {v: 2}")
    assert "both in a.yaml and in b.yaml" in causes(write(tmp_path, text=CASE + "include: [a.yaml, b.yaml]"))


def test_a_mistake_in_a_shared_run_names_the_line_where_it_is_written(tmp_path):
    shared = write(tmp_path, "shared.yaml", "runs:\n  more:\n    - text: t\n      do: [{send: nothing}]\n")
    write(tmp_path, text=changed("  end:", "    - run: more\n  end:") + "include: [shared.yaml]")
    assert list(map(str, check_paths([tmp_path]))) == [f"{shared}:4: unknown message 'nothing' (in case lab.7.10)"]


def test_a_shared_file_is_checked_as_far_as_it_can_be_alone():
    text = "messages:\n  open: {packets: [STM-15: {NID_STMSTATE: '${state}'}]}\n  bad: {packets: [STM-199: {}]}\n"
    text += "runs:\n  r: [{text: t, expekt: []}]\n"
    assert [problem.line for problem in check_text(text, Path("shared.yaml"))] == [3, 5]


def test_the_editors_text_counts_and_not_the_saved_one(tmp_path):
    assert check_text(CASE, write(tmp_path, text="[")) == []


def test_with_comes_before_the_variant_and_that_before_values(tmp_path):
    text = changed("  limit: 1.5 s", "  limit: 1.5 s\n  mode: FS")
    text = changed('{applied: "${braked}"}', '{applied: true, limit: "${limit} + 1s", mode: SB}', text)
    procedure = bound(write(tmp_path, text=changed("text: NO", "text: ${mode}", text)))
    assert (procedure.start.mode, procedure.steps[1].text) == ("SN", "SB")
    assert procedure.steps[1].expect[0].within.text == "1.5 s + 1s"


def test_each_combination_of_variants_is_an_execution(tmp_path):
    text = changed("  start:", "    - ${desks}\n  start:")
    text = changed("  limit: 1.5 s", "  limit: 1.5 s\n  desks: [{name: cab A}, {name: cab B}]", text)
    assert first_execution(write(tmp_path, text=text)).variant == "SN, cab A"


def test_an_include_loop_is_refused(tmp_path):
    write(tmp_path, "a.yaml", "include: [b.yaml]")
    write(tmp_path, "b.yaml", "include: [a.yaml]")
    assert "a.yaml -> b.yaml -> a.yaml" in causes(write(tmp_path, text=CASE + "include: [a.yaml]"))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("../outside.yaml", "outside the case's folder"),
        ("{root}/outside.yaml", "outside the case's folder"),
        ("C:outside.yaml", "outside the case's folder"),
        ("shard.yaml", "did you mean 'shared.yaml'"),
        ("other.yaml", "is a case"),
    ],
)
def test_only_shared_files_in_the_cases_folder_tree_are_included(tmp_path, name, cause):
    write(tmp_path, "outside.yaml", "values: {}")
    write(tmp_path, "lab/shared.yaml", "values: {}")
    write(tmp_path, "lab/other.yaml")
    assert cause in causes(write(tmp_path, "lab/case.yaml", CASE + f"include: ['{name.format(root=tmp_path)}']"))


def test_a_link_does_not_lead_out_of_the_folder(tmp_path):
    path = write(tmp_path, "lab/case.yaml", CASE + "include: [link.yaml]")
    try:
        (tmp_path / "lab/link.yaml").symlink_to(write(tmp_path, "outside.yaml", "values: {}"))
    except OSError:
        pytest.skip("this account may not make links")
    assert "outside the case's folder" in causes(path)


def test_the_number_of_includes_is_limited(tmp_path):
    for number in range(40):
        write(tmp_path, f"{number}.yaml", f"include: [{number + 1}.yaml]")
    assert "32 included files" in causes(tmp_path / "0.yaml")


def growing(first, each):
    return changed("  limit: 1.5 s", f"  v0: {first}\n" + "".join(map(each, range(1, 12))) + "  limit: ${v11}")


RUNS = "".join(f"  r{n}: [{f'{{run: r{n - 1}}}, ' * 9}]\n" for n in range(1, 12))
TOO_MUCH = {
    "aliases": (growing("&v0 x", lambda n: f"  v{n}: &v{n} [{f'*v{n - 1}, ' * 9}]\n"), "50000 values"),
    "lists": (growing("x", lambda n: f"  v{n}: [" + f"'${{v{n - 1}}}', " * 9 + "]\n"), "50000 values"),
    "texts": (growing("x" * 9000, lambda n: f"  v{n}: " + f"${{v{n - 1}}}" * 9 + "\n"), "50000 values"),
    "runs": (changed("  watch:\n", f"  r0: []\n{RUNS}  watch:\n    - run: r11\n"), "50000 values"),
    "depth": ("values: " + "[" * 100_000, "40 levels"),
    "size": (CASE + "#" * 2**20, "1 MiB"),
    "variants": (changed("  start:", "    - [{name: a}, {name: b}]\n" * 40 + "  start:"), "200 variants"),
}


@pytest.mark.parametrize("what", TOO_MUCH)
def test_what_grows_beyond_a_limit_is_refused(tmp_path, what):
    text, cause = TOO_MUCH[what]
    assert cause in causes(write(tmp_path, text=text))
