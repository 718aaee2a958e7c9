"""The protocol monitor: rules of SUBSET-035 and SUBSET-058, checked on any trace (docs/monitor.md)."""

from core.monitor import juridical, odometer, performance
from core.monitor.lone import lone_findings
from core.monitor.message import message_findings
from core.monitor.monitor import Monitor, check_trace
from core.monitor.rules import RULES, Rule, rule_table
from core.monitor.watch import Charge

_TOPICS = (juridical, odometer, performance)  # No other module imports these, and an import enters their rules.

__all__ = ["RULES", "Charge", "Monitor", "Rule", "check_trace", "lone_findings", "message_findings", "rule_table"]
