"""The test adaptor that a supplier provides (SUBSET-094 6.3), around a reference device."""

from core.reference.adaptor.adaptor import Adaptor

__all__ = ["Adaptor"]
