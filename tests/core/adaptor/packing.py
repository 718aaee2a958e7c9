"""Test messages and records packed field by field from the standards' tables, with none of the product's code."""

from tests.core.language.bits import fields, pack, width

SB, SN = 6, 13
L1, NTC = 2, 1


def message_fields(number, body):
    some = fields(body) if isinstance(body, str) else body
    return [("NID_TEST_MESSAGE", 8, number), ("L_TEST_MESSAGE", 12, (20 + width(some) + 7) // 8), *some]


def message(number, body=""):
    return pack(message_fields(number, body), fill="1")


def record_fields(number, body="", mode=SB, level=L1):
    some = fields(
        "YEAR:7=26 MONTH:4=12 DAY:5=24 HOUR:5=8 MINUTES:6=30 SECONDS:6=15 TTS:5=3"
        " Q_SCALE:2=1 NID_LRBG:24=9000 D_LRBG:15=120 Q_DIRLRBG:2=1 Q_DLRBG:2=1 L_DOUBTOVER:15=6 L_DOUBTUNDER:15=7"
        f" V_TRAIN:10=40 DRIVER_ID:128={int.from_bytes(b'Driver 7'.ljust(16), 'big')} NID_ENGINE:24=77"
        f" M_VERSION:7=33 M_LEVEL:3={level} M_MODE:4={mode} {body}"
    )
    return [("NID_MESSAGE", 8, number), ("L_MESSAGE", 11, (19 + width(some) + 7) // 8), *some]


def record(number, body="", **header):
    """JRI-1 with a record that is filled with zeros, since SUBSET-027 does not say with what."""
    return message(90, [("byte", 8, byte) for byte in pack(record_fields(number, body, **header))])
