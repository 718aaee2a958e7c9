"""The HTML templates of resources/templates. Every value is escaped, and an unknown name is an error."""

from collections.abc import Callable
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined, Template

from resources import read_text


def template(name: str, finalize: Callable[[Any], Any] | None = None) -> Template:
    """`finalize` gets each value before it is written."""
    environment = Environment(
        loader=FunctionLoader(lambda name: read_text(f"templates/{name}")),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=finalize,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(name)
