"""Packs fields by hand, with none of the product's code, so that the tables are checked against the standard."""


def fields(text):
    """Read "NAME:bits=value ..." as (name, bits, raw). A value in quotes gives a field for each of its bytes."""
    found = []
    for word in text.split():
        name, rest = word.split(":", 1)
        bits, value = rest.split("=", 1)
        if value.startswith("'"):
            found += [(name, 8, byte) for byte in value.strip("'").encode()]
        else:
            found.append((name, int(bits), int(value, 0) % (1 << int(bits))))
    return found


def width(some):
    return sum(bits for _, bits, _ in some)


def pack(some, fill="0"):
    text = "".join(f"{raw:0{bits}b}" for _, bits, raw in some)
    text += fill * (-len(text) % 8)
    return int(text, 2).to_bytes(len(text) // 8, "big")


def packet(nid, body="", length=None):
    some = fields(body)
    return [("NID_PACKET", 8, nid), ("L_PACKET", 13, 21 + width(some) if length is None else length), *some]


def message(*packets):
    body = [field for each in packets for field in each]
    return [("NID_STM", 8, 20), ("L_MESSAGE", 8, 2 + (width(body) + 7) // 8), *body]


def track_packet(nid, body="", length=None):
    some = fields(body)
    length = 23 + width(some) if length is None else length
    return [("NID_PACKET", 8, nid), ("Q_DIR", 2, 1), ("L_PACKET", 13, length), *some]


def telegram(*packets, end=True):
    header = fields(
        "Q_UPDOWN:1=1 M_VERSION:7=33 Q_MEDIA:1=0 N_PIG:3=1 N_TOTAL:3=2 M_DUP:2=0 M_MCOUNT:8=7"
        " NID_C:10=513 NID_BG:14=9000 Q_LINK:1=1"
    )
    return [*header, *(field for each in packets for field in each), *([("NID_PACKET", 8, 255)] if end else [])]
