"""Mistakes that a supplier of STMs might make. Each is a subclass, so the plain STM knows of none."""

from core.reference.stm.faults import data, messages, states
from core.reference.stm.faults.catalogue import DESCRIBED, FAULTY

FAULTS = tuple(DESCRIBED)

__all__ = ["FAULTS", "FAULTY", "data", "messages", "states"]
