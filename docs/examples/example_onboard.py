"""An adapter that puts an on-board on the bench link (docs/adapter.md).

    python example_onboard.py 127.0.0.1:7000 tcp://127.0.0.1:5000
    stmbench probe --link tcp://127.0.0.1:5000

The first argument is the on-board's lab port. Its protocol is made up, with one line of text for each thing that
happens. Replace `tell` and `read_lab_port` with what your on-board speaks, and list the signals that it has.

    to the on-board      POWER 1, CAB A, DIRECTION forward, ISOLATED 20 21, SPEED 40 0.5, BALISE a102..., OPEN 20 33
    from the on-board    EB 1, SB 0, TCO 0
    both ways            DATA 20 33 14060f00cc00, CLOSE 20 33 1
"""

import socket
import sys
import threading

import stmbench

INPUTS = ["power", "cab", "direction", "isolation", "motion"]
OUTPUTS = {"EB": "emergency_brake", "SB": "service_brake", "TCO": "traction_cut_off"}


class Adapter(stmbench.Bridge):
    def __init__(self, lab_port, url):
        super().__init__(url, role="onboard", name="Example on-board", signals=[*INPUTS, *OUTPUTS.values()])
        self.lab_port = lab_port

    def tell(self, *words):
        self.lab_port.sendall(" ".join(map(str, words)).encode("ascii") + b"\n")

    def on_signal(self, signal, value):
        if signal == "power":
            self.tell("POWER", int(value))
        elif signal == "cab":
            self.tell("CAB", value)
        elif signal == "direction":
            self.tell("DIRECTION", value)
        elif signal == "isolation":
            self.tell("ISOLATED", *value)
        elif signal == "motion":
            self.tell("SPEED", value["speed"], value["acceleration"])

    def on_balise(self, telegram):
        self.tell("BALISE", telegram.hex())

    def on_connect(self, nid_stm, sap):
        self.tell("OPEN", nid_stm, sap)

    def on_disconnect(self, nid_stm, sap, final):
        self.tell("CLOSE", nid_stm, sap, int(final))

    def on_message(self, nid_stm, sap, message):
        self.tell("DATA", nid_stm, sap, message.hex())

    def read_lab_port(self):
        try:
            for line in self.lab_port.makefile(encoding="ascii"):
                match line.split():
                    case ["DATA", nid_stm, sap, message]:
                        self.send(int(nid_stm), int(sap), bytes.fromhex(message))
                    case ["CLOSE", nid_stm, sap, final]:
                        self.disconnect(int(nid_stm), int(sap), final=final == "1")
                    case [word, "0" | "1" as level] if word in OUTPUTS:
                        self.set(OUTPUTS[word], level == "1")
                    case _:
                        raise ValueError(f"the on-board says {line!r}, which this adapter does not know")
        finally:
            # An adapter that has lost its on-board must not go on telling the bench that the brake is released.
            self.stop()


def main():
    host, _, port = sys.argv[1].rpartition(":")
    with socket.create_connection((host, int(port))) as lab_port:
        lab_port.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        adapter = Adapter(lab_port, sys.argv[2])
        threading.Thread(target=adapter.read_lab_port, daemon=True).start()
        print(f"listening on {adapter.url}", flush=True)
        adapter.serve()


if __name__ == "__main__":
    main()
