"""Keeps Python's garbage collector from stopping all threads while a real device's clock runs on."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_NEVER = 2**30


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
