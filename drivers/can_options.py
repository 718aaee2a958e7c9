"""Which options an interface of python-can takes. It ignores all others, so a misspelt one would go unnoticed."""

import ast
import inspect
import re
import textwrap
from importlib import import_module

from can.interfaces import BACKENDS

_NOT_FOR_USERS = frozenset({"self", "channel", "bitrate"})
_LOOKED_UP = re.compile(r'kwargs(?:\.get\(|\.pop\(|\[)\s*"(\w+)"|"(\w+)" in kwargs')
"""Many interfaces look an option up by its name, and have no parameter for it."""
_TIMING = [f"{phase}_{part}" for phase in ("nom", "data") for part in ("brp", "tseg1", "tseg2", "sjw")]
_BESIDES = {"pcan": [*_TIMING, "f_clock_mhz"], "slcan": ["ttyBaudrate"]}
"""Options that an interface reads in yet another way."""


def options_of(interface: str) -> list[str] | None:
    """None where the interface cannot be loaded. Opening it then tells why."""
    module_name, class_name = BACKENDS[interface]
    names = set(_BESIDES.get(interface, ()))
    try:
        for kind in getattr(import_module(module_name), class_name).__mro__:
            if kind.__module__.startswith(("builtins", "abc")):
                continue
            source = textwrap.dedent(inspect.getsource(kind))
            names.update(one or other for one, other in _LOOKED_UP.findall(source))
            for node in ast.walk(ast.parse(source)):
                if isinstance(node, ast.FunctionDef) and node.name == "__init__":
                    names.update(each.arg for each in (*node.args.args, *node.args.kwonlyargs))
    except Exception:  # A missing vendor library shows as anything from OSError to NameError.
        return None
    return sorted(name for name in names - _NOT_FOR_USERS if not name.startswith("_"))
