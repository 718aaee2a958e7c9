"""Writes the frames of a bus, line by line, and lets the listener and the monitor hear them."""

from core.clock import MS, SECOND
from core.layers import fdl, sll, stl
from core.layers.listener import Listener
from core.layers.sll import Command, Route
from core.monitor import Monitor
from core.trace.events import Event, LinkChanged, Parties, RunStarted, Telegram, Traffic
from core.trace.frames import Kind, Sap

CLOCK, ODOMETER = Route(2, 127, 32), Route(2, 127, 39)


class Wire:
    """Sound by default: Sync and STL Startup every 500 ms, and an Idle when a connection has been silent for 1 s."""

    def __init__(self, *, tokens=False, epoch=2**32 - 2000):
        self.epoch = epoch
        """The reference time at the start, in ms. By default it soon wraps."""
        self.now, self.frames, self.tokens = 0, [], tokens
        self.numbers, self.levels, self.spoke = {}, {}, {}
        self.syncs, self.synced, self.next_sync = 0, 0, 0
        self.multicasts = {Command.SYNC, Command.STARTUP}
        self.wait(0.001)

    @property
    def stamp(self):
        return self.epoch + self.now // MS

    def raw(self, frame):
        self.frames.append((self.now, frame))
        return self

    def send(self, route, kind, net=b"", *, skip=0, level=None, crc_error=0):
        self.numbers[route] = self.numbers.get(route, -1) + 1 + skip
        level = self.levels.get(route, 4) if level is None else level
        telegram = sll.encode(route, level, kind, self.numbers[route], net, crc_error=crc_error)
        self.raw(sll.frame(route, telegram, 1 + len(self.frames)))
        if route.target == fdl.MULTICAST:
            self.raw(self.frames[-1][1])
        elif self.tokens:
            self.raw(b"\xe5").raw(fdl.token(route.target, route.source))
        if route in self.spoke:
            self.spoke[route] = self.now
        return self

    def data(self, route, message, age=0, **options):
        kind = Command.MULTICAST_DATA if route.target == fdl.MULTICAST else Command.DATA
        return self.send(route, kind, stl.stamped(message, self.stamp - age), **options)

    def offer(self, route, kind, level=4, idle=3000, random=None, **setup):
        random = (0x9E3779B1 * (len(self.frames) + 1) | 0xF0) % 2**32 if random is None else random
        self.numbers[route], self.levels[route] = random - 1, level
        return self.send(route, kind, sll.Setup(random, idle, 200, **setup).pack())

    def link(self, route, level=4, **options):
        """The set-up of the Safe Link Layer alone."""
        self.offer(route, Command.CONNECT_REQUEST, level, **options)
        self.offer(route.back, Command.CONNECT_CONFIRM, level, **options)
        if level:
            ours, theirs = self.numbers[route], self.numbers[route.back]
            self.send(route, Command.AUTHENTICATION, sll.authentication(level, theirs))
            self.send(route.back, Command.AUTHENTICATION_ACK, sll.authentication(level, ours))
        self.spoke[route] = self.spoke[route.back] = self.now
        return self

    def connect(self, route, level=4, **options):
        self.link(route, level, **options)
        self.send(route.back, Command.READY_TO_RUN, stl.stamped(b"", self.stamp))
        return self.send(route, Command.RUN, stl.stamped(b"", self.stamp))

    def disconnect(self, route, final=False, reason=sll.Reason.APPLICATION_STL, text=b""):
        self.spoke.pop(route, None)
        self.spoke.pop(route.back, None)
        return self.send(route, Command.DISCONNECT, sll.Disconnect(final, reason, text).pack())

    def wait(self, seconds):
        return self.until(self.now + round(seconds * SECOND))

    def until(self, time):
        while self.next_sync < time:
            self.now = max(self.now, self.next_sync)
            self.next_sync += 500 * MS
            if Command.SYNC in self.multicasts:
                self.send(CLOCK, Command.SYNC, stl.Sync(self.syncs, self.synced).pack())
                self.syncs, self.synced = self.syncs + 1, self.stamp
            if Command.STARTUP in self.multicasts:
                self.send(ODOMETER, Command.STARTUP, stl.Startup(200, 0).pack())
            for route, then in list(self.spoke.items()):
                if self.now - then >= SECOND:
                    self.send(route, Command.IDLE)
        self.now = max(self.now, time)
        return self

    def carry(self, events):
        """Put the frames of a trace of the bench link on this bus, at the addresses and levels that STM-2 gives."""
        start, offers = self.now, {}
        for event in events:
            self.until(start + event.time)
            if not isinstance(event.body, Traffic):
                continue
            frame, from_stm = event.body.frame, event.body.from_stm
            address, level = offers.get(frame.sap, (2, 4))
            route = Route(70 + frame.nid_stm, address, frame.sap)
            if frame.kind == Kind.CONNECT:
                self.connect(route, level)
            elif frame.kind == Kind.DISCONNECT:
                self.disconnect(route if from_stm else route.back, frame.final)
            elif frame.kind == Kind.DATA and frame.sap == Sap.ODOMETER:
                self.data(ODOMETER, frame.payload)
            elif frame.kind == Kind.DATA:
                self.data(route if from_stm else route.back, frame.payload)
                for values in (packet.values for packet in frame.decoded.packets if packet.nid == 2):
                    names = {2: "JD", 4: "DMI_CHANNEL1", 5: "DMI_CHANNEL2", 37: "TI", 38: "BI"}
                    offers = {sap: (values[f"N_ADDR_{n}"], 2 * values[f"Q_ADDR_{n}"]) for sap, n in names.items()}
        return self


class Heard:
    """`frames` are (time, bytes), or (time, bytes, options of the listener)."""

    def __init__(self, frames, layer="frame", uncertainty=0, judge=True, **options):
        self.events, self.findings = [], []
        self._monitor = Monitor() if judge else None
        listen, time = getattr(Listener(**options), layer), 0
        self._add(0, RunStarted("", "", "", uncertainty=uncertainty))
        self._add(0, Parties(("onboard", "stm")))
        for time, data, *more in frames:
            for body in listen(time, data, len(self.events), **(more[0] if more else {})):
                self._add(time, body)
        self._add(time, LinkChanged("closed"))

    def _add(self, time, body):
        self.events.append(Event(len(self.events), time, body))
        if self._monitor:
            self.findings += self._monitor.feed(self.events[-1])

    def bodies(self, kind):
        return [event.body for event in self.events if isinstance(event.body, kind)]

    @property
    def frames(self):
        """What crossed, without the Reference Time."""
        return [each.frame for each in self.bodies(Traffic) if each.frame.kind != Kind.TIME]

    def statuses(self, sap=Sap.CONTROL):
        return [each.status for each in self.bodies(Telegram) if each.sap == sap]

    @property
    def broken(self):
        return {(each.rule, each.severity, each.culprit) for each in self.findings}
