"""The URL of a test adaptor: where it is, and which of its interfaces the bench uses."""

from dataclasses import dataclass, field

from core.adaptor.tables import INTERFACES
from core.errors import InputError
from drivers import serial_port, tcp
from drivers.links import SIMULATED
from drivers.transport import read_options, take_choice, take_number, unknown_option

BAUD = 1_000_000
"""SUBSET-094 8.3.4.3.1."""
USUAL = frozenset({"SIM", "TIU-1", "TIU-2", "TIU-4", "ODO", "JRI"})
"""Those that every adaptor has (table 6), and the recorder's."""
OPTIONS = {name: name.lower().replace("-", "") for name in INTERFACES}
_LAST_PORT = 65535


@dataclass(frozen=True, slots=True)
class Address:
    interfaces: frozenset[str]
    alive: bool = True
    """Whether the bench repeats its last command, to learn from the acknowledgement that the adaptor is there."""
    line: serial_port.Settings | None = None
    host: str = ""
    ports: dict[str, int] = field(default_factory=dict)
    """By interface. For `serve`, 0 takes a free one."""


def parse(url: str, *, serving: bool = False) -> Address:
    """Raises InputError."""
    if url == SIMULATED:
        return Address(frozenset(INTERFACES), alive=False)
    scheme = url.partition(":")[0].lower()
    if scheme not in ("tcp", "serial"):
        raise InputError(f"{url}: a test adaptor is at tcp://HOST:PORT, serial:PORT or sim:")
    place, mark, query = url.rpartition("?")
    if not mark or place.endswith(":\\\\"):  # \\?\ begins a Windows device path.
        place, query = url, ""
    options = read_options(url, query)
    alive = take_choice(url, options, "alive", {"on": True, "off": False})
    chosen = {name: options.pop(key, "on" if name in USUAL else "off").lower() for name, key in OPTIONS.items()}
    chosen = {name: word for name, word in chosen.items() if word != "off"}
    if "SIM" not in chosen:
        raise InputError(f"{url}: sim cannot be off, since it starts the test")
    if scheme == "tcp":
        if options:
            raise unknown_option(url, next(iter(options)), [*OPTIONS.values(), "alive"])
        host, first = tcp.address(place, lowest_port=0 if serving else 1)
        return Address(frozenset(chosen), alive, host=host, ports=_ports(url, chosen, first))
    for name, word in chosen.items():
        if word != "on":
            raise InputError(f"{url}: on a serial line, {OPTIONS[name]} must be on or off, not {word!r}")
    rest = "&".join(f"{key}={value}" for key, value in options.items())
    return Address(frozenset(chosen), alive, serial_port.check(f"{place}?{rest}" if rest else place, BAUD))


def _ports(url: str, chosen: dict[str, str], first: int) -> dict[str, int]:
    ports: dict[str, int] = {}
    for name, word in chosen.items():
        key = OPTIONS[name]
        if word != "on":
            port = take_number(url, {key: word}, key, 0, range(1, _LAST_PORT + 1))
        else:
            port = first + INTERFACES.index(name) if first else 0
        if port > _LAST_PORT:
            raise InputError(f"{url}: {name} would be on port {port}: give it one with {key}=PORT")
        if port and (other := next((each for each, taken in ports.items() if taken == port), None)):
            raise InputError(f"{url}: {other} and {name} are both on port {port}, and each needs its own")
        ports[name] = port
    return ports


def tcp_url(host: str, ports: dict[str, int]) -> str:
    """The shortest URL that gives just these ports."""
    options = []
    for index, (name, key) in enumerate(OPTIONS.items()):
        if name not in ports:
            options += [f"{key}=off"] if name in USUAL else []
        elif ports[name] != ports["SIM"] + index:
            options.append(f"{key}={ports[name]}")
        elif name not in USUAL:
            options.append(f"{key}=on")
    return tcp.url_of(host, ports["SIM"]) + (f"?{'&'.join(options)}" if options else "")
