"""Keeps Python's garbage collector from stopping a real device's run, and from slowing a simulated one."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_NEVER = 2**30
_MANY = 200_000


@contextmanager
def no_full_collections() -> Iterator[None]:
    """With the library loaded, one takes about 0.1 s: inputs would leave late and outputs get late stamps.

    Young objects are still collected. Where runs overlap, the first one puts the setting back.
    """
    young, middle, old = gc.get_threshold()
    gc.set_threshold(young, middle, _NEVER)
    try:
        yield
    finally:
        if old != _NEVER:
            gc.set_threshold(young, middle, old)


@contextmanager
def rare_collections() -> Iterator[None]:
    """For work with no clock to keep, such as a run on `sim:`. At Python's usual rate they take a sixth of its time."""
    young, *older = gc.get_threshold()
    gc.set_threshold(_MANY, *older)
    try:
        yield
    finally:
        if young != _MANY:
            gc.set_threshold(young, *gc.get_threshold()[1:])
