"""The faults of the reference on-board. Its plain logic knows nothing of them."""

from core.reference.onboard.faults import data, dmi, levels, orders, services, states, values
from core.reference.onboard.faults.catalogue import CATALOGUE, builder

FAULTS = tuple(fault for fault, _ in CATALOGUE.values())

__all__ = ["FAULTS", "builder", "data", "dmi", "levels", "orders", "services", "states", "values"]
