"""Reads the variables of one layout. A layout is prepared once, into runs that are each read in a single call.

The call goes straight to tibs, the core of bitstring: going through `Reader.read_list` takes five times as long.
"""

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Any

from tibs import DtypeTuple, Tibs

from core.language.decoded import Finding, Path, Slot, Span
from core.language.layout import Bytes, Conditional, Iteration, Node, Rest, Text, Var
from core.language.text import text_fault


class Run:
    """Fixed fields in a row. If the last is a count, `tail` is what it counts."""

    __slots__ = ("bits", "body", "checks", "keys", "slots", "tail", "tail_slots", "unpack")

    def __init__(self, fields: list[Var], tail: Iteration | Text | Bytes | None = None) -> None:
        self.keys = tuple((index, each.key) for index, each in enumerate(fields) if each.key != "NID_PACKET")
        self.tail = tail
        self.body = prepare(tail.body) if isinstance(tail, Iteration) else ()
        self.tail_slots = ((tail.variable, tail.key, 0, 8),) if isinstance(tail, Text | Bytes) else ()
        slots: list[Slot] = []
        self.bits = 0
        for each in [*fields, tail.count] if tail else fields:
            slots.append((each.variable, each.key, self.bits, each.variable.bits))
            self.bits += each.variable.bits
        self.slots = tuple(slots)
        kinds = [f"{'i' if variable.signed else 'u'}{bits}" for variable, _, _, bits in slots]
        self.unpack: Callable[[Tibs, int, int], Any] = DtypeTuple.from_params(kinds).unpack
        self.checks: tuple[tuple[int, Container[int]], ...] = tuple(
            (index, each.variable.surely_legal)
            for index, each in enumerate(fields)
            if not each.computed and each.variable.surely_legal != each.variable.span
        )


@dataclass(frozen=True, slots=True)
class Branch:
    key: str
    values: frozenset[int]
    body: "Program"


Program = tuple[Run | Branch | Rest, ...]


def prepare(nodes: tuple[Node, ...]) -> Program:
    """Join the neighbouring fixed fields of a layout into runs."""
    steps: list[Run | Branch | Rest] = []
    pending: list[Var] = []
    for node in nodes:
        if isinstance(node, Var):
            pending.append(node)
            continue
        if isinstance(node, Conditional | Rest):
            if pending:
                steps.append(Run(pending))
            steps.append(node if isinstance(node, Rest) else Branch(node.key, node.values, prepare(node.body)))
        else:
            steps.append(Run(pending, node))
        pending = []
    if pending:
        steps.append(Run(pending))
    return tuple(steps)


class Cursor:
    """A place in one message, with the spans of the current packet and the findings so far."""

    __slots__ = ("bits", "clause", "end", "findings", "owner", "position", "spans", "start")

    def __init__(self, data: bytes, position: int) -> None:
        self.bits = Tibs.from_bytes(data)
        self.end = 8 * len(data)
        self.position = position
        self.findings: list[Finding] = []
        self.spans: list[Span] = []
        self.start = 0  # Where the current packet starts; `owner` and `clause` name it in findings.
        self.owner = "The header"
        self.clause = ""

    def error(self, code: str, bit: int, text: str, clause: str) -> None:
        self.findings.append(Finding("error", f"{text} (bit {bit})", bit, clause, code))

    def read(self, program: Program, values: dict[str, Any], path: Path, outer: tuple[dict[str, Any], ...]) -> bool:
        """Fill `values`. False if the data ran out, which is then among the findings."""
        for step in program:
            if isinstance(step, Run):
                start = self.position
                stop = start + step.bits
                if stop > self.end:
                    self._what_fits(step, values, path)
                    return False
                raws = step.unpack(self.bits, start, stop)
                self.spans.append((start, path, step.slots, raws))
                for index, key in step.keys:
                    values[key] = raws[index]
                self.position = stop
                for index, legal in step.checks:
                    if raws[index] not in legal:
                        self._check(step.slots[index], start, raws[index])
                if step.tail is not None and not self._counted(step, step.tail, raws[-1], values, path, outer):
                    return False
            elif isinstance(step, Branch):
                scope = values if step.key in values else next(each for each in outer if step.key in each)
                if scope[step.key] in step.values and not self.read(step.body, values, path, outer):
                    return False
            elif not self._rest(step, values):
                return False
        return True

    def _what_fits(self, run: Run, values: dict[str, Any], path: Path) -> None:
        start, raws = self.position, []
        for slot in run.slots:
            variable, key, _, bits = slot
            if self.position + bits > self.end:
                self._cut_short(f"{variable.name} needs {bits} bits and {self.end - self.position} are left")
                break
            piece = self.bits[self.position : self.position + bits]
            raws.append(piece.to_i() if variable.signed else piece.to_u())
            self.position += bits
            if key != "L_PACKET":
                self._check(slot, start, raws[-1])
        self.spans.append((start, path, run.slots, raws))
        values.update((key, raws[index]) for index, key in run.keys if index < len(raws))

    def _cut_short(self, cause: str) -> None:
        self.error("truncated", self.position, f"{self.owner} is cut short: {cause}", self.clause)

    def _check(self, slot: Slot, start: int, value: int) -> None:
        variable, _, offset, _ = slot
        if not variable.is_legal(value):
            text = f"{self.owner}: {variable.name} = {value} is a spare or reserved value"
            self.error("spare-value", start + offset, text, variable.clause)

    def _counted(
        self,
        run: Run,
        node: Iteration | Text | Bytes,
        count: int,
        values: dict[str, Any],
        path: Path,
        outer: tuple[dict[str, Any], ...],
    ) -> bool:
        if count > node.maximum:
            counter = node.count.variable
            text = f"{self.owner}: {counter.name} = {count}, and {node.maximum} is the most"
            self.error("maximum", self.position - counter.bits, text, self.clause)
        if isinstance(node, Iteration):
            entries = values[node.key] = []
            outer = (values, *outer)
            for index in range(count + node.count.variable.counts_from):
                entry: dict[str, Any] = {}
                whole = self.read(run.body, entry, (*path, node.key, index), outer)
                if entry:
                    entries.append(entry)
                if not whole:
                    return False
            return True
        start = self.position
        size = count if start + 8 * count <= self.end else (self.end - start) // 8
        self.position = start + 8 * size
        data = self.bits.to_bytes(start, self.position)
        self.spans.append((start, path, run.tail_slots, data))
        if isinstance(node, Bytes):
            values[node.key] = data.hex()
        elif node.variable.form == "characters":
            values[node.key] = data.decode("latin-1")
        else:
            text = values[node.key] = data.decode("utf-8", "surrogateescape")
            if size == count and not data.isascii() and (fault := text_fault(text, node.variable.form != "text")):
                cause = f"{self.owner}: in {node.key}, {fault[1]}"
                self.error("text-encoding", start + 8 * fault[0], cause, node.variable.clause)
        if size < count:
            self._cut_short(f"{node.key} has {size} of its {count} bytes")
        return size == count

    def _rest(self, node: Rest, values: dict[str, Any]) -> bool:
        start, wanted = self.position, self.start + values["L_PACKET"]
        size = min(wanted, self.end) - start
        if size > 0:
            bits = values[node.key] = self.bits[start : start + size].to_bin()
            chunks = [bits[at : at + 8] for at in range(0, size, 8)]
            slots = tuple((node.variable, node.key, 8 * i, len(chunk)) for i, chunk in enumerate(chunks))
            self.spans.append((start, (), slots, [int(chunk, 2) for chunk in chunks]))
            self.position += size
        if wanted > self.end:
            self._cut_short(f"L_PACKET is {values['L_PACKET']} and only {self.end - self.start} bits are there")
        return bool(wanted <= self.end)
