"""The test adaptor that a supplier provides (SUBSET-094 6.3), around a reference device."""

from core.reference.adaptor.adaptor import Adaptor
from core.reference.adaptor.juridical import Juridical

__all__ = ["Adaptor", "Juridical"]
