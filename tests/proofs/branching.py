"""Many mutations of one execution without repeating what comes before each: the process forks where one sets in."""

import os
import pickle
import traceback

from core.trace.events import Traffic
from tests.proofs.tampering import TICK, Mutation, Tampered, run_with

AVAILABLE = hasattr(os, "fork")


def _onset(outputs, mutation):
    changed = next((time for time, frame in outputs if mutation.rewrite(time, frame) != [frame]), None)
    return min([each.time for each in mutation.additions] + ([changed] if changed is not None else []), default=TICK)


class _Trunk(Tampered):
    """A sound device in the parent, and a tampered one in each child."""

    def __init__(self, side, waiting):
        super().__init__(side, Mutation("none"))
        self._waiting = waiting
        self.answers = {}
        self.branch = None

    @property
    def deadline(self):
        times = (super().deadline, *(time for time, _, _ in self._waiting[:1]))
        return min((time for time in times if time is not None), default=None)

    def step(self, now, frame=None):
        while self._waiting and self._waiting[0][0] <= now:
            _, index, mutation = self._waiting.pop(0)
            reader, writer = os.pipe()
            if child := os.fork():
                os.close(writer)
                with open(reader, "rb") as pipe:
                    self.answers[index] = pipe.read()
                os.waitpid(child, 0)
            else:
                self._waiting, self.branch = [], (index, writer)
                self.take(mutation)
        return super().step(now, frame)


def in_branches(sound, mutations, judge):
    """`judge(index, result)` for the run with each mutation."""
    events = [each for each in sound.trace.events() if isinstance(each.body, Traffic) and each.body.from_device]
    outputs = [(each.time, each.body.frame) for each in events]
    waiting = sorted((max(0, _onset(outputs, each) - TICK), index, each) for index, each in enumerate(mutations))
    trunk = _Trunk(sound.procedure.side, waiting)
    try:
        trace = run_with(sound.procedure, trunk, sound.give_up)
        if trunk.branch:
            index, writer = trunk.branch
            with open(writer, "wb") as pipe:
                pickle.dump(judge(index, trace.results[0]), pipe)
    except Exception:
        traceback.print_exc()
        raise
    finally:
        if trunk.branch:
            os._exit(0)
    return [pickle.loads(trunk.answers[index]) for index in range(len(mutations))]
