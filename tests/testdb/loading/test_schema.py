import json
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft202012Validator

import resources
from testdb.library import SHIPPED
from testdb.loading.schema import schemas
from tests.testdb.case_files import CASE, PROFILE, changed

EXAMPLE = (Path(resources.__file__).parent / "profiles" / "example.yaml").read_text(encoding="utf-8")


def errors(kind, text):
    """As another editor would judge it: with YAML's own types for values, and keys as JSON has them."""
    validator = Draft202012Validator(json.loads(resources.read_text(f"schemas/{kind}.schema.json")))
    content = json.loads(json.dumps(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))))
    return [error.json_path for error in validator.iter_errors(content)]


def test_the_published_schemas_are_current():
    for name, schema in schemas().items():
        assert json.loads(resources.read_text(name)) == schema, "run: python -m testdb.loading.schema"
        Draft202012Validator.check_schema(schema)


def test_the_schemas_accept_the_shipped_files_and_the_samples():
    found = {path.name: errors("case", path.read_text(encoding="utf-8")) for path in SHIPPED.rglob("*.yaml")}
    assert len(found) > 15
    assert {name: places for name, places in found.items() if places} == {}
    assert errors("case", CASE) == errors("profile", PROFILE) == errors("profile", EXAMPLE) == []


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("case", changed("      do:", "      doo:")),
        ("case", changed("{state: DA}", "{state: DAA}")),
        ("case", changed("format: 1\n", "")),
        ("profile", "delays: {'008': {Ts9: 1 s}}"),
        ("profile", "nid_stm: 255"),
        ("profile", "wires: {brakes: {line: cts}}"),
    ],
    ids=range(6),
)
def test_the_schemas_refuse_mistakes(kind, text):
    assert errors(kind, text)
