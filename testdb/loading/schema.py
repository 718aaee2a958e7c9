"""JSON Schemas for other editors, made from the models. `python -m testdb.loading.schema` writes them anew."""

import ast
import inspect
import json
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeAlias

import resources
from core.engine.message import Model
from core.engine.procedure import Procedure
from core.profile import Profile, standard_delays
from core.signals.catalogue import SIGNALS
from testdb.loading.document import FORMAT
from testdb.loading.execution import EDITIONS, ID, PROCEDURE_KEYS
from testdb.loading.files import CASE_KEYS

Schema: TypeAlias = dict[str, Any]

_DIALECT = "https://json-schema.org/draft/2020-12/schema"
_TEXT: Schema = {"type": "string"}
_VALUES: Schema = {"type": "object", "description": "Named values for ${name}"}
_FORMAT: Schema = {"enum": [FORMAT, str(FORMAT)]}
_PLACEHOLDER = r"\$\{[^}]+\}"
_AS_TEXT = {
    "integer": r"^[-+]?[0-9]+$",
    "number": r"^[-+]?[0-9.]+$",
    "boolean": "^([Tt]rue|TRUE|[Ff]alse|FALSE|[Yy]es|YES|[Nn]o|NO|[Oo]n|ON|[Oo]ff|OFF)$",
}


def _object(properties: Schema, *required: str) -> Schema:
    return {"type": "object", "properties": properties, "required": list(required), "additionalProperties": False}


def _list(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def _reference(name: str) -> Schema:
    return {"$ref": f"#/$defs/{name}"}


def _as_written(schema: Schema, placeholders: bool) -> Schema:
    """Widen a model's schema to what an editor sees: YAML's own numbers, quoted ones, and `${name}` for any value."""
    schema = {key: value for key, value in schema.items() if key not in ("title", "default")}
    for key in ("properties", "$defs"):
        if key in schema:
            schema[key] = {name: _as_written(each, placeholders) for name, each in schema[key].items()}
    for key in ("items", "additionalProperties", "propertyNames"):
        if isinstance(schema.get(key), dict):
            schema[key] = _as_written(schema[key], placeholders)
    if "anyOf" in schema:
        schema["anyOf"] = [_as_written(each, placeholders) for each in schema["anyOf"]]
    if "properties" in schema:
        schema["additionalProperties"] = False
        if placeholders:
            schema["patternProperties"] = {_PLACEHOLDER: {}}
    kind, others = schema.get("type"), []
    if kind == "string" and not schema.keys() & {"enum", "const", "pattern"}:
        return schema | {"type": ["string", "number", "boolean"]}
    if kind in _AS_TEXT:
        others.append({"type": "string", "pattern": _AS_TEXT[kind]})
    if placeholders and (kind not in (None, "null") or "enum" in schema):
        others.append(_reference("Placeholder"))
    about = {"description": schema.pop("description")} if others and "description" in schema else {}
    return about | {"anyOf": [schema, *others]} if others else schema


def _described(model: type[Model]) -> Schema:
    """Its schema, with the docstring under each field. Pydantic could read those, but would do so at every start."""
    schema = model.model_json_schema()
    parts, kinds = schema["$defs"] | {model.__name__: schema}, Model.__subclasses__()
    for kind in kinds:
        kinds += kind.__subclasses__()
        if kind.__name__ in parts:
            properties = parts[kind.__name__]["properties"]
            for name, text in _docstrings(kind).items():
                key = kind.model_fields[name].alias or name
                properties[key] = dict(sorted((properties[key] | {"description": text}).items()))
    return schema


def _docstrings(model: type[Model]) -> dict[str, str]:
    found = {}
    for kind in reversed(model.__mro__[: model.__mro__.index(Model)]):
        (definition,) = ast.parse(inspect.getsource(kind)).body
        assert isinstance(definition, ast.ClassDef)
        for pair in pairwise(definition.body):
            match pair:
                case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                    found[name] = inspect.cleandoc(text)
    return found


def case_schema() -> Schema:
    model = _described(Procedure)
    fields, definitions = model["properties"], model["$defs"]
    definitions["Step"]["required"].remove("step")
    definitions["Run"] = _object({"run": _TEXT, "with": _VALUES}, "run")
    steps = _list({"anyOf": [_reference("Step"), _reference("Run"), _reference("Loop")]})
    definitions["Loop"] = _object(
        {"for_each": {"anyOf": [_VALUES, _list(_VALUES)]}, "steps": steps}, "for_each", "steps"
    )
    variants = _list(_list(_object({"name": _TEXT, "values": _VALUES}, "name")))
    fields |= {"steps": steps, "variants": variants}
    definitions["Procedure"] = _object({key: fields[key] for key in PROCEDURE_KEYS}, "start", "steps")
    fields |= {
        "format": _FORMAT,
        "id": {"anyOf": [{"type": "string", "pattern": f"^{ID}$"}, {"type": "number"}]},
        "edition": {"enum": list(EDITIONS)},
        "include": {"anyOf": [_TEXT, _list(_TEXT)]},
        "runs": {"type": "object", "additionalProperties": steps},
        "values": _VALUES,
        "onboard": _reference("Procedure"),
        "stm": _reference("Procedure"),
    }
    keys = _as_written({"properties": {key: fields[key] for key in CASE_KEYS}, "$defs": definitions}, True)
    keys["$defs"]["Placeholder"] = {"type": "string", "pattern": _PLACEHOLDER}
    needs = {"id": ["format", "title"], "onboard": ["id"], "stm": ["id"]}
    head = {"$schema": _DIALECT, "title": "STM Bench case or shared file", "type": "object"}
    return head | {"dependentRequired": needs} | keys


def profile_schema() -> Schema:
    model = _described(Profile)
    fields = model["properties"]
    delays = {
        identity: _object({name: _TEXT | {"description": delay.meaning} for name, delay in named.items()})
        for identity, named in standard_delays().items()
    }
    fields["format"] = _FORMAT
    fields["delays"] = _object({name: _reference(f"Delays{key}") for key in delays for name in (key, str(int(key)))})
    fields["wires"]["propertyNames"] = {"enum": list(SIGNALS)}
    model["$defs"] |= {f"Delays{identity}": schema for identity, schema in delays.items()}
    return {"$schema": _DIALECT, "title": "STM Bench device profile"} | _as_written(model, False)


def schemas() -> dict[str, Schema]:
    """By their names under resources/."""
    return {"schemas/case.schema.json": case_schema(), "schemas/profile.schema.json": profile_schema()}


if __name__ == "__main__":
    for name, content in schemas().items():
        target = Path(resources.__file__).parent / name
        target.write_text(json.dumps(content, indent=1) + "\n", encoding="utf-8", newline="\n")
