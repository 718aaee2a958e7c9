"""tcp://HOST:PORT. The bench connects to a gateway, which passes the frames of the bus on with nothing around them."""

from drivers import tcp
from drivers.bus.line import BusLine

check = tcp.check


def connect(url: str, *, silent: bool) -> BusLine:
    return tcp.connect(url)
