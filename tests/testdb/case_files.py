"""Small case files for the tests of the loader."""

from pathlib import Path

from core.profile import Profile
from testdb.library import load_library

SAMPLES = Path(__file__).parents[1] / "samples"
CASE = (SAMPLES / "case-format-1.yaml").read_text(encoding="utf-8")
PROFILE = (SAMPLES / "profile-format-1.yaml").read_text(encoding="utf-8")


def write(folder, name="case.yaml", text=CASE):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def changed(old, new, text=CASE):
    assert text.count(old) == 1
    return text.replace(old, new)


def line_of(words, text):
    return text[: text.index(words)].count("\n") + 1


def first_execution(path):
    library = load_library([path], shipped=False)
    assert library.problems == []
    return library.executions[0]


def bound(path):
    return first_execution(path).bind(Profile())
