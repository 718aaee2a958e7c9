"""What the desk of free play shows, as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from core.trace.frames import Sap, Side


@dataclass(frozen=True, slots=True)
class StmPanel:
    nid_stm: int
    name: str
    switched_on: bool
    state: str
    connections: frozenset[int]
    automatic: bool
    """Whether the bench's side of this STM's dialogue goes by itself."""


@dataclass(frozen=True, slots=True)
class Place:
    """A balise group on the track."""

    position: float
    text: str
    border: str = ""
    """The level beyond it."""


@dataclass(frozen=True, slots=True)
class TrainPanel:
    position: float = 0
    """In metres from the beginning."""
    speed: float = 0
    """km/h."""
    acceleration: float = 0
    sign: int = 1
    """-1 while it heads for lower positions."""
    obeys_brakes: bool = True
    held: bool = False
    """By a brake or the traction cut-off."""
    places: tuple[Place, ...] = ()


@dataclass(frozen=True, slots=True)
class Panel:
    """It is made anew after each turn, and never changed."""

    side: Side
    """Of the device under test."""
    offered: frozenset[str]
    """The signals that the desk can set."""
    inputs: Mapping[str, Any] = field(default_factory=dict)
    stms: tuple[StmPanel, ...] = ()
    dmi_sap: int = Sap.DMI1
    repeats: tuple[tuple[int, str], ...] = ()
    """Key and wording of each periodic message."""
    on_bus: bool = False
    """Whether the messages cross with the safety layers, so that their telegrams can be spoilt."""
    train: TrainPanel = field(default_factory=TrainPanel)
