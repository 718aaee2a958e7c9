"""A small STM on the bench link (docs/link.md), with nothing but Python's standard library.

    python example_stm.py 5000
    stmbench run 9a.1.0 --link tcp://127.0.0.1:5000

It connects to the STM Control Function, asks for state CO and follows state orders. It opens no other connection and
never asks to leave CO, so it is the start of a gateway and no complete STM. Clauses are those of SUBSET-035.
"""

import json
import select
import socket
import struct
import sys
import time
import zlib

HELLO, CONNECT, DISCONNECT, DATA, BALISE, SIGNAL, ALIVE, TIME = range(1, 9)
NID_STM, STM_CONTROL = 20, 33
NP, PO, CO, DE, CS, HS, DA, FA = 0, 1, 2, 3, 4, 6, 7, 8
CONDITIONAL_CS = 5
ORDERS = {PO: [CO], CO: [DE, CS], DE: [CS], CS: [HS, DA], HS: [CS, DA], DA: [CS, CONDITIONAL_CS]}  # 9.2.1.1


def wrap(frame):
    """COBS(frame + CRC-32), then a zero byte."""
    wrapped = bytearray()
    for run in (frame + zlib.crc32(frame).to_bytes(4, "big")).split(b"\0"):
        while len(run) >= 254:
            wrapped += b"\xff" + run[:254]
            run = run[254:]
        wrapped += bytes([len(run) + 1]) + run
    return bytes(wrapped) + b"\0"


def unwrap(block):
    """The frame in the bytes between two zeros, or None if they are damaged."""
    data = b""
    while block:
        code = block[0]
        data, block = data + block[1:code], block[code:]
        if block and code < 255:
            data += b"\0"
    frame = data[:-4]
    return frame if len(frame) >= 3 and zlib.crc32(frame).to_bytes(4, "big") == data[-4:] else None


def packet(number, bits):
    """NID_PACKET, L_PACKET and the packet's variables (SUBSET-058), as a text of 0 and 1."""
    return f"{number:08b}{21 + len(bits):013b}{bits}"


def message(*packets):
    bits = "".join(packets)
    size = (len(bits) + 7) // 8
    return bytes([NID_STM, 2 + size]) + int(bits.ljust(8 * size, "0"), 2).to_bytes(size, "big")


def packets_of(data):
    bits = "".join(f"{byte:08b}" for byte in data[2:])
    while len(bits) >= 21 and (length := int(bits[8:21], 2)) >= 21:
        yield int(bits[:8], 2), bits[21:length]
        bits = bits[length:]


class Stm:
    def __init__(self, connection):
        self.connection = connection
        self.state = NP
        self.last_sent = time.monotonic()
        self.counts = False
        self.sent = self.received = self.gaps = 0

    def send(self, kind, payload=b"", nid_stm=0, sap=0):
        frames = [bytes([kind, nid_stm, sap]) + payload]
        if self.counts and kind != HELLO:  # The counts go before each frame, and in place of a bare ALIVE.
            counts = struct.pack(">BBBHH", ALIVE, 0, self.gaps % 256, self.sent % 65536, self.received % 65536)
            frames = [counts] if kind == ALIVE else [counts, *frames]
            self.sent += len(frames) - 1
        self.connection.sendall(b"".join(map(wrap, frames)))
        self.last_sent = time.monotonic()

    def count(self, kind, payload):
        if kind == HELLO:
            self.counts = json.loads(payload).get("counts") is True
            self.sent = self.received = self.gaps = 0
        elif kind != ALIVE:
            self.received += 1
        elif len(payload) >= 4 and (sent := int.from_bytes(payload[:2], "big")) != self.received % 65536:
            self.received, self.gaps = sent, self.gaps + 1

    def tell(self, *packets):
        """Every message carries the state report, STM-15 (9.3.1.4)."""
        self.send(DATA, message(*packets, packet(15, f"{self.state:04b}")), NID_STM, STM_CONTROL)

    def take(self, frame):
        kind, nid_stm, sap, payload = frame[0], frame[1], frame[2], frame[3:]
        self.count(kind, payload)
        if kind == HELLO:
            hello = {"link": 1, "role": "stm", "name": "Example STM", "signals": ["power"]}
            self.send(HELLO, json.dumps(hello | {"counts": True} if self.counts else hello).encode())
        elif kind == SIGNAL and (signal := json.loads(payload))["name"] == "power":
            self.power(signal["value"])
        elif kind == DATA and (nid_stm, sap) == (NID_STM, STM_CONTROL):
            for number, bits in packets_of(payload):
                if self.state not in (NP, FA):
                    self.take_packet(number, bits)

    def power(self, on):
        if not on:
            self.state = NP
        elif self.state == NP:
            self.state = PO
            self.send(CONNECT, b"", NID_STM, STM_CONTROL)
            self.tell(packet(1, f"{4:08b}{0:08b}"))  # Version 4.0 (7.1.2.1).

    def take_packet(self, number, bits):
        if number == 1:  # The on-board's version: say that no Specific NTC Data are needed (8.2.1.4).
            self.tell(packet(181, "0"))
        elif number == 5 and self.state == PO:  # The ETCS status: ask for CO (8.2.1.6).
            self.tell(packet(13, f"{CO:04b}"))
        elif number == 14:  # The order FA, and any that is not allowed, lead to FA (9.3.1.2).
            order = int(bits, 2)
            self.state = FA if order not in ORDERS[self.state] else CS if order == CONDITIONAL_CS else order
            self.tell()


def serve(connection):
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    stm, pending, last_heard = Stm(connection), b"", time.monotonic()
    while time.monotonic() - last_heard < 3:
        if select.select([connection], [], [], 0.05)[0]:
            data = connection.recv(4096)
            if not data:
                return
            *blocks, pending = (pending[-4200:] + data).split(b"\0")
            for frame in filter(None, map(unwrap, blocks)):
                last_heard = time.monotonic()
                stm.take(frame)
        if time.monotonic() - stm.last_sent >= 1:
            stm.send(ALIVE)


def main():
    with socket.create_server(("127.0.0.1", int(sys.argv[1]) if sys.argv[1:] else 5000)) as server:
        print(f"listening on tcp://127.0.0.1:{server.getsockname()[1]}", flush=True)
        while True:
            with server.accept()[0] as connection:
                try:
                    serve(connection)
                except OSError as error:
                    print(f"bench gone: {error}", file=sys.stderr)


if __name__ == "__main__":
    main()
