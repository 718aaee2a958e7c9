import gc

from core.trace.events import StepStarted
from drivers.pauses import no_full_collections
from tests.core.engine.rig import on_wire


def test_no_full_collection_interrupts_an_execution_on_a_real_link():
    generations, kept, usual = [], [], gc.get_threshold()

    def note(phase, info):
        generations.append(info["generation"])

    def fill_memory(rig, event):
        if isinstance(event.body, StepStarted) and not kept:
            gc.callbacks.append(note)
            try:
                # A full collection is due once a quarter as many objects have been added as there were.
                kept.extend([] for _ in range(max(200_000, len(gc.get_objects()))))
            finally:
                gc.callbacks.remove(note)

    on_wire("9a.1.0", "stm", on_event=fill_memory)
    assert set(generations) == {0, 1}
    assert gc.get_threshold() == usual


def test_runs_that_overlap_leave_the_setting_as_it_was():
    usual, first, second = gc.get_threshold(), no_full_collections(), no_full_collections()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    second.__exit__(None, None, None)
    assert gc.get_threshold() == usual
