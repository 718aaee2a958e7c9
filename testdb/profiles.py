"""Read and write device profiles (docs/profile.md)."""

import os
from collections.abc import Iterator
from pathlib import Path

import yaml

from core.errors import nearest
from core.language import MESSAGE_PACKETS
from core.profile import Profile, standard_delays
from core.signals.catalogue import SIGNALS
from testdb.loading.document import FORMAT, parse
from testdb.loading.execution import identity_name
from testdb.loading.node import Node
from testdb.loading.problem import FileError, Problem
from testdb.loading.text import read_text
from testdb.loading.validation import validate


def load_profile(path: Path) -> tuple[Profile, str]:
    """The profile and its text. Raises InputError with file, line and cause."""
    path = Path(path)
    text = read_text(path)
    return profile_of(parse(text, path), path.parent), text


def parse_profile(text: str, name: str) -> Profile:
    """`name` stands for the file in messages. DBC paths stay as they are written. Raises InputError."""
    return profile_of(parse(text, Path(name)), None)


def dump_profile(profile: Profile) -> str:
    """A text that reads back as this profile. What has the bench's default is left out."""
    content = profile.model_dump(mode="json", exclude_defaults=True)
    return yaml.safe_dump({"format": FORMAT} | content, sort_keys=False, allow_unicode=True, width=120)


def profile_of(root: Node, folder: Path | None) -> Profile:
    """Relative DBC paths count from `folder`. Raises FileError."""
    profile = validate(Profile, root)
    problems = [*_delays(root, profile), *_stms(root, profile), *_data_values(root), *_deviations(root, profile)]
    for name in profile.wires:
        if name not in SIGNALS:
            key, _ = root.find(["wires", name])
            problems.append(key.problem(f"there is no signal {name!r}{nearest(name, SIGNALS)}"))
    if problems:
        raise FileError(problems)
    wires = {
        name: wire.model_copy(update={"dbc": os.path.abspath(folder / wire.dbc.replace("\\", "/"))})
        for name, wire in profile.wires.items()
        if folder and wire.dbc
    }
    delays = {identity_name(identity): named for identity, named in profile.delays.items()}
    return profile.model_copy(update={"delays": delays, "wires": profile.wires | wires})


def _delays(root: Node, profile: Profile) -> Iterator[Problem]:
    """A misspelt delay would leave the bench's default in force, and the device judged by it."""
    known, seen = standard_delays(), set()
    for written, named in profile.delays.items():
        identity, (key, _) = identity_name(written), root.find(["delays", written])
        if identity not in known:
            yield key.problem(f"{written!r} is not a functional identity with delays: they are {', '.join(known)}")
            continue
        if identity in seen:
            yield key.problem(f"identity {identity} is given twice")
        seen.add(identity)
        for name in named:
            if name not in known[identity]:
                hint = nearest(name, known[identity])
                yield root.find(["delays", written, name])[0].problem(
                    f"identity {identity} has no delay {name!r}{hint}"
                )


def _stms(root: Node, profile: Profile) -> Iterator[Problem]:
    for key, what in (("nid_stm", "NID_STM"), ("name", "name")):
        seen = set()
        for index, stm in enumerate(profile.stms):
            if (value := getattr(stm, key)) in seen:
                yield root.blame(["stms", index, key]).problem(f"two STMs have the {what} {value}")
            seen.add(value)


def _deviations(root: Node, profile: Profile) -> Iterator[Problem]:
    seen = set()
    for index, each in enumerate(profile.deviations):
        if each.packet:
            key, what, known = "packet", "a packet", [packet.name for packet in MESSAGE_PACKETS.values()]
        elif each.signal:
            key, what, known = "signal", "an output signal", [name for name in SIGNALS if SIGNALS[name].output]
        else:
            from core.monitor import RULES  # It is slow to load, and few profiles need it.

            key, what, known = "rule", "a rule of the monitor", list(RULES)
        place = root.blame(["deviations", index, key])
        if each.subject not in known:
            yield place.problem(f"{each.subject[:80]!r} is not {what}{nearest(each.subject, known)}")
        elif each.subject in seen:
            yield place.problem(f"{each.subject} has two deviations")
        seen.add(each.subject)


def _data_values(root: Node) -> Iterator[Problem]:
    values, seen = root.get("data_values"), set()
    for name, (key, _) in ((values and values.entries) or {}).items():
        if not name.isdecimal() or int(name) > 255:
            yield key.problem(f"an NID_DATA is a number from 0 to 255, not {name[:80]!r}")
        elif int(name) in seen:
            yield key.problem(f"NID_DATA {int(name)} is given twice")
        else:
            seen.add(int(name))
