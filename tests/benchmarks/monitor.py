"""The monitor's cost beside that of decoding the same messages. Run: python -m tests.benchmarks.monitor"""

import time

from core.language import decode_message
from core.monitor import check_trace
from core.trace.frames import Frame, Sap
from tests.core.monitor.script import at, message, report

COUNT = 20_000


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def main():
    script = at("DA").connect(Sap.DMI1).connect(Sap.JURIDICAL)
    first = len(script.events)
    for n in range(COUNT // 4):  # No two messages are alike, so that no cache helps.
        script.now += 1000
        script.multicast(T_ODO=2 * n).multicast(T_ODO=2 * n + 1)
        script.frame(Frame.data(20, Sap.DMI1, message(report("DA"), (43, {"D_TARGET": n}))), True)
        script.frame(Frame.data(20, Sap.JURIDICAL, message(report("DA"), (161, {"T_JD": n}))), True)
    payloads = [event.body.frame.payload for event in script.events[first:]]
    decoding = seconds(lambda: sum(len(decode_message(each).packets) for each in payloads))
    checking = seconds(lambda: list(check_trace(script.events)))
    print(f"decoding alone: {COUNT / decoding:,.0f} messages/s")
    print(f"decoding and monitor: {COUNT / checking:,.0f} messages/s, {checking / decoding:.1f} times as long")


if __name__ == "__main__":
    main()
