"""A reference device with further channels, served by a process or by a thread."""

import threading
from contextlib import ExitStack, closing, contextmanager

from core.profile import Profile
from core.reference import make_device
from drivers.channel import Terms, channel_kind
from drivers.desk import equipped
from drivers.server import Server, listen
from tests.drivers.desk import PATIENCE_S, cable, listening

FREE_PORT = "tcp://127.0.0.1:0"


@contextmanager
def serve_desk(kind, channels, *arguments):
    """`stmbench serve` with a link and these channels, all "tcp" or all "serial". Gives the process and the URLs."""
    with ExitStack() as stack:
        options, urls = [], {}
        for name in ("link", *channels):
            ports = [f"serial:{port}" for port in stack.enter_context(cable())] if kind == "serial" else [FREE_PORT]
            options += [f"--{name}", ports[0]]
            urls[name] = ports[-1]
        process, link = stack.enter_context(listening("main.py", "serve", *options, *arguments))
        told = {"link": link}
        for _ in channels:
            url, _, name = process.stdout.readline().removeprefix("listening on ").strip().rpartition(" ")
            told[name.strip("()")] = url
        yield process, told if kind == "tcp" else urls


@contextmanager
def served_with_adaptor(role="onboard", url=FREE_PORT, speed=1, tamper=lambda transport: transport):
    """On a thread. Gives the URLs. `tamper` wraps the adaptor's end of each connection."""
    kind, terms = channel_kind("adaptor"), Terms(Profile(), False, speed)
    with closing(listen(FREE_PORT)) as link, closing(kind.listen(url, Profile())[0]) as adaptor:
        accept = adaptor.accept
        adaptor.accept = lambda timeout: (found := accept(timeout)) and tamper(found)
        server = Server(lambda: equipped(make_device(role), role, ["adaptor"], (), terms), speed=speed)
        thread = threading.Thread(target=server.run, args=(link, {(kind.KIND, 0): adaptor}), daemon=True)
        thread.start()
        try:
            yield {"link": link.url, "adaptor": adaptor.url}
        finally:
            server.stop()
            thread.join(PATIENCE_S)
