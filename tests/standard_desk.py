"""An on-board on the standard interfaces alone: bus, adaptor, balises and a scripted operator. Its clock jumps."""

import re

from core.engine import wording
from core.engine.installation import installed
from core.engine.procedure import input_value
from core.engine.setup_onboard import _AT_REST
from core.reference import make_device
from core.reference.lacking import Lacking
from core.signals.catalogue import SIGNALS
from core.trace.frames import Frame
from drivers.channel import CHANNELS, Terms, channel_kind
from drivers.desk import Desk, equipped
from stmbench.session.controls import Controls
from tests.core.engine.rig import Rig, Wire
from tests.operating import PAUSE, Operator


class _Handyman(Operator):
    """Also sets the inputs that have no test message."""

    def step(self, now, frame=None):
        frames = super().step(now, frame)
        self.due = self.due or now + PAUSE  # The bus around it would not learn that a prompt has come.
        return frames

    def _obey(self, text):
        isolated = [int(number) for number in re.findall(r"\d+", text)] if text.startswith("Isolate STM") else []
        wanted = [(name, input_value(name, raw)) for name, raw in self.procedure.start.inputs.items()]
        for name, value in (*wanted, *_AT_REST.items(), ("isolation", isolated)):
            if text == wording.setting(name, value):
                yield Frame.signal(name, value)
                return True
        return (yield from super()._obey(text))


class _JumpingDesk(Desk):
    def write(self, piece):
        self.link.send(piece)


class _StandardRig(Rig):
    def _open(self, side):
        desk, terms = _JumpingDesk(self.wire), Terms(self.settings.profile, True)
        for name in CHANNELS:
            kind = channel_kind(name)
            desk.add(name, kind.KIND, kind.end(self.station, terms))
        return desk


def on_standard_interfaces(executions, profile, faults=()):
    """One on-board for all. Its link lists no signal."""
    controls = Controls(attended=True)
    person = _Handyman(make_device("onboard", faults), controls, profile, [each.bind(profile) for each in executions])
    device = equipped(person, "onboard", list(CHANNELS), faults, Terms(profile, True))
    rig = _StandardRig("onboard", controls=controls, profile=profile, on_event=lambda _, event: person.notice(event))
    rig.wire = Wire(Lacking(device, SIGNALS, [Frame.signal("configure", installed(profile, "onboard"))]))
    rig.run(executions)
    return rig.trace
