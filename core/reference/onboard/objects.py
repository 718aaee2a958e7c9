"""The DMI objects of one STM (SUBSET-035 13.4), kept as the values of the signals that show them."""

from dataclasses import dataclass, field

from core.clock import MS, Time
from core.language import visible
from core.reference.onboard.configurations import Service
from core.reference.onboard.control import METRES
from core.reference.onboard.outbox import Values, given
from core.reference.onboard.texts import Entry

_COLOURS = ("white", "red", "blue", "green", "yellow", "light_red", "light_green")
_GAUGE_COLOURS = ("white", "grey", "medium_grey", "dark_grey", "yellow", "orange", "red", "grey")
_FIRST_BIT = 1 << 9
_VARIABLES = {
    "buttons": ("NID_BUTTON", "NID_BUTPOS", "M_BUT_ATTRIB"),
    "indicators": ("NID_INDICATOR", "NID_INDPOS", "M_IND_ATTRIB"),
}
_MOST_TEXTS = 16  # 15.1.1.4 asks for 10.
_MOST_SOUNDS = 2  # 13.4.5.4


@dataclass(slots=True)
class Sound:
    shown: Values
    ends: Time | None = None
    """Set when a one-shot sound starts to play."""

    @property
    def duration(self) -> Time:
        return int(sum(milliseconds for _, milliseconds in self.shown["segments"])) * MS


@dataclass(slots=True)
class Objects:
    placed: dict[str, dict[int, Values]] = field(default_factory=lambda: {"buttons": {}, "indicators": {}})
    texts: dict[int, Entry] = field(default_factory=dict)
    sounds: list[Sound] = field(default_factory=list)
    supervision: Values | None = None

    def update(self, kind: str, requests: list[Values], service: Service) -> None:
        """Create, change or remove buttons or indicators. Each takes the place of any other at its position."""
        for request in requests:
            identifier, position, attribute = (request[name] for name in _VARIABLES[kind])
            place = service.place(kind, identifier, position)
            placed = self.placed[kind]
            placed.pop(identifier, None)
            if place is None or not attribute & _FIRST_BIT:
                continue
            icon = service.icon(request["NID_ICON"])
            caption = visible(request["X_CAPTION"]) if icon is None or icon["text"] else ""
            shown = {"id": identifier, "position": position, **place, **_look(attribute)}
            self.placed[kind] = {key: each for key, each in placed.items() if each["position"] != position}
            self.placed[kind][identifier] = shown | given(caption=caption, icon=icon and icon["name"])

    def add_text(self, entry: Entry) -> None:
        self.texts.pop(entry.shown["id"], None)  # 13.4.2.4
        self.texts[entry.shown["id"]] = entry
        if len(self.texts) > _MOST_TEXTS:
            del self.texts[next(iter(self.texts))]

    def command_sounds(self, requests: list[Values], service: Service) -> None:
        for request in requests:
            identifier, how = request["NID_SOUND"], request["Q_SOUND"]
            if identifier or how == 0:
                self.sounds = [each for each in self.sounds if each.shown["id"] != identifier]
            if how in (1, 2) and (segments := service.segments(request)):
                sound = Sound({"id": identifier, "segments": segments} | given(continuous=how == 2))
                self.sounds = [*self.sounds, sound][-_MOST_SOUNDS:]


def _look(attribute: int) -> Values:
    """The nine bits that buttons, indicators and texts have in common (SUBSET-058 8.1.18, 8.1.50)."""
    colour, background = ("black", *_COLOURS)[attribute & 7], (None, *_COLOURS)[attribute >> 3 & 7]
    flash = (None, "slow", "fast", None)[attribute >> 6 & 3]
    counterphase = bool(attribute >> 8 & 1)
    return given(colour=colour != "white" and colour, background=background, flash=flash, counterphase=counterphase)


def text(values: Values) -> Values:
    """The entry of `dmi_texts` for an STM-38."""
    attribute = values["M_XATTRIBUTE"]
    shown = {"text": visible(values["X_TEXT"]), "source": "stm", "id": values["NID_XMESSAGE"], **_look(attribute)}
    return shown | given(group=attribute & _FIRST_BIT and 2, acknowledge=bool(values["Q_ACK"]))


def supervision(values: Values) -> Values:
    """The value of `dmi_supervision` for an STM-43. What is unknown is not drawn."""

    def gauge(speed: int, suffix: str, one: str, two: str) -> Values:
        mode = values[f"Q_DISPLAY_{suffix}"]
        drawn = given(**{one: bool(mode & 1), two: bool(mode & 2)})
        if "wide" in drawn:
            drawn["bar"] = True
        return {"colour": _GAUGE_COLOURS[values[f"M_COLOUR_{suffix}"]]} | (
            {"speed": speed, **drawn} if speed <= 600 else {}
        )

    shown = {
        "pointer": _GAUGE_COLOURS[values["M_COLOUR_SP"]],
        "permitted": gauge(values["V_PERMIT"], "PS", "hook", "bar"),
        "target": gauge(5 * values["V_TARGET"], "TS", "hook", "bar"),
        "release": gauge(values["V_RELEASE"], "RS", "digital", "bar"),
        "intervention": gauge(values["V_INTERV"], "IS", "bar", "wide"),
    }
    if values["D_TARGET"] == 32767 or values["Q_SCALE"] not in METRES:
        return shown
    distance, mode = round(values["D_TARGET"] * METRES[values["Q_SCALE"]], 1), values["Q_DISPLAY_TD"]
    return shown | given(distance=distance, distance_digital=bool(mode & 1), distance_bar=bool(mode & 2))
