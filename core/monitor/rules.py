"""The register of rules. Each rule is declared beside the code that checks it."""

from dataclasses import dataclass

from core.trace.events import Severity


@dataclass(frozen=True, slots=True)
class Rule:
    id: str
    """Case files name it in `provokes`, so a released id stays."""
    severity: Severity
    clause: str
    text: str
    device_only: bool = False
    """Not held against the bench, which withholds orders and requests on purpose and has no brakes."""


RULES: dict[str, Rule] = {}


def rule(id: str, clause: str, text: str, severity: Severity = "error", *, device_only: bool = False) -> Rule:
    """Declare a rule. A clause with no document is one of SUBSET-035."""
    if id in RULES:
        raise ValueError(f"there are two rules named {id}")
    RULES[id] = Rule(id, severity, clause if clause.startswith("SUBSET") else f"SUBSET-035 {clause}", text, device_only)
    return RULES[id]


def rule_table() -> str:
    """The list in docs/monitor.md."""
    rows = [
        f"| `{each.id}` | {each.severity} | {each.clause} | {each.text}{' (D)' if each.device_only else ''} |"
        for each in sorted(RULES.values(), key=lambda each: each.id)
    ]
    return "\n".join(["| Rule | Severity | Clause | What must hold |", "|---|---|---|---|", *rows]) + "\n"
