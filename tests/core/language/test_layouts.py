"""Packets packed field by field from SUBSET-058 chapter 7 and SUBSET-026 7.4.2, then decoded and encoded."""

import pytest

from core.language import MESSAGE_PACKETS, decode_message, decode_telegram, encode_message, encode_telegram
from tests.core.language.bits import fields, message, pack, packet, telegram, track_packet

NATIONAL_VALUES = """
    Q_SCALE:2=1 V_NVSHUNT:7=6 V_NVSTFF:7=8 V_NVONSIGHT:7=7 V_NVLIMSUPERV:7=20 V_NVUNFIT:7=21 V_NVREL:7=9 D_NVROLL:15=2
    Q_NVSBTSMPERM:1=1 Q_NVEMRRLS:1=0 Q_NVGUIPERM:1=1 Q_NVSBFBPERM:1=0 Q_NVINHSMICPERM:1=1 V_NVALLOWOVTRP:7=1
    V_NVSUPOVTRP:7=5 D_NVOVTRP:15=200 T_NVOVTRP:8=60 D_NVPOTRP:15=201 M_NVCONTACT:2=2 T_NVCONTACT:8=255 M_NVDERUN:1=1
    D_NVSTFF:15=32767 Q_NVDRIVER_ADHES:1=0 A_NVMAXREDADH1:6=20 A_NVMAXREDADH2:6=14 A_NVMAXREDADH3:6=63 Q_NVLOCACC:6=12
    M_NVAVADH:5=3 M_NVEBCL:4=9
"""
KR_AND_KT = "L_NVKRINT:5=0 M_NVKRINT:5=18 N_ITER:5=1 L_NVKRINT:5=7 M_NVKRINT:5=19 M_NVKTINT:5=22"
PASSENGER_THEN_FREIGHT = f"""{NATIONAL_VALUES} Q_NVKINT:1=1
    Q_NVKVINTSET:2=1 A_NVP12:6=20 A_NVP23:6=28 V_NVKVINT:7=0 M_NVKVINT:7=35 M_NVKVINT:7=36
    N_ITER:5=1 V_NVKVINT:7=10 M_NVKVINT:7=37 M_NVKVINT:7=38
    N_ITER:5=1 Q_NVKVINTSET:2=0 V_NVKVINT:7=0 M_NVKVINT:7=39 N_ITER:5=1 V_NVKVINT:7=12 M_NVKVINT:7=40 {KR_AND_KT}
"""
FREIGHT_THEN_PASSENGER = f"""{NATIONAL_VALUES} Q_NVKINT:1=1
    Q_NVKVINTSET:2=0 V_NVKVINT:7=0 M_NVKVINT:7=35 N_ITER:5=1 V_NVKVINT:7=10 M_NVKVINT:7=37
    N_ITER:5=1 Q_NVKVINTSET:2=1 A_NVP12:6=20 A_NVP23:6=28 V_NVKVINT:7=0 M_NVKVINT:7=39 M_NVKVINT:7=41
    N_ITER:5=1 V_NVKVINT:7=12 M_NVKVINT:7=40 M_NVKVINT:7=42 {KR_AND_KT}
"""

PACKETS = [
    (1, "N_VERMAJOR:8=4 N_VERMINOR:8=1"),
    (
        2,
        """N_ADDR_JD:7=3 Q_ADDR_JD:2=3 N_ADDR_DMI_CHANNEL1:7=4 Q_ADDR_DMI_CHANNEL1:2=1
        N_ADDR_DMI_CHANNEL2:7=5 Q_ADDR_DMI_CHANNEL2:2=0 N_ADDR_DMI_CHANNEL3:7=6 Q_ADDR_DMI_CHANNEL3:2=3
        N_ADDR_DMI_CHANNEL4:7=7 Q_ADDR_DMI_CHANNEL4:2=2 N_ADDR_ODO:7=8 Q_ADDR_ODO:2=2
        N_ADDR_TI:7=9 Q_ADDR_TI:2=1 N_ADDR_BI:7=19 Q_ADDR_BI:2=2""",
    ),
    (5, "M_LEVEL:3=1 NID_NTC:8=20 M_MODESTM:4=13"),
    (5, "M_LEVEL:3=2 M_MODESTM:4=0"),
    (6, ""),
    (7, "Q_OVR_STATUS:1=1"),
    (
        8,
        """T_ODO:32=4294967295 V_MAX:16=32767 V_EST:16=-1 V_MIN:16=-32768
        D_MAX:32=2147483647 D_EST:32=-250 D_MIN:32=-2147483648 D_RES:8=3""",
    ),
    (9, "T_ODOCYCLE:8=10 T_ODOMAXPROD:8=25"),
    (13, "NID_STMSTATEREQUEST:4=3"),
    (14, "NID_STMSTATEORDER:4=5"),
    (15, "NID_STMSTATE:4=8"),
    (16, "V_STMMAX:7=127"),
    (17, "V_STMSYS:7=16 D_STMSYS:15=300"),
    (18, ""),
    (20, "Q_CHECKNEEDED:1=0"),
    (20, "Q_CHECKNEEDED:1=1 Q_ANTN_BTM_ACTIVE:1=0"),
    (20, "Q_CHECKNEEDED:1=1 Q_ANTN_BTM_ACTIVE:1=1 NID_ANTENNA_BTM:2=2"),
    (21, "NID_TEST:8=201"),
    (22, ""),
    (23, "M_TESTOK:1=1 L_TEXT:8=6 X_TEXT:8='Prüft'"),
    (23, "M_TESTOK:1=0 L_TEXT:8=0"),
    (30, "NID_DRV_LANG:16=0x7376"),
    (31, "NID_DMICHANNEL:3=4"),
    (32, "N_ITER:5=1 NID_BUTTON:8=9 NID_BUTPOS:5=24 NID_ICON:8=3 M_BUT_ATTRIB:10=529 L_CAPTION:6=2 X_CAPTION:8='Go'"),
    (34, "N_ITER:5=1 NID_BUTTON:8=9 Q_BUTTON:1=1 T_BUTTONEVENT:32=123456"),
    (35, "N_ITER:5=1 NID_INDICATOR:8=7 NID_INDPOS:5=1 NID_ICON:8=0 M_IND_ATTRIB:10=577 L_CAPTION:6=0"),
    (38, "NID_XMESSAGE:8=5 M_XATTRIBUTE:10=513 Q_ACK:1=1 L_TEXT:8=4 X_TEXT:8='Stop'"),
    (39, "NID_XMESSAGE:8=5"),
    (40, "NID_XMESSAGE:8=254"),
    (
        43,
        """Q_SCALE:2=2 V_PERMIT:10=160 V_TARGET:7=8 V_RELEASE:10=1023 V_INTERV:10=170 D_TARGET:15=90 M_COLOUR_SP:3=1
        M_COLOUR_PS:3=2 Q_DISPLAY_PS:2=3 M_COLOUR_TS:3=3 Q_DISPLAY_TS:2=1 M_COLOUR_RS:3=4 Q_DISPLAY_RS:2=0
        M_COLOUR_IS:3=6 Q_DISPLAY_IS:2=2 Q_DISPLAY_TD:2=3""",
    ),
    (45, "D_ESTODO_BG:32=-1200 N_LITER:8=3 M_DATA:8=44 M_DATA:8=0 M_DATA:8=255"),
    (46, "N_ITER:5=1 NID_SOUND:8=2 Q_SOUND:2=2 N_ITER:5=2 M_FREQ:8=20 T_SOUND:8=5 M_FREQ:8=0 T_SOUND:8=100"),
    (47, "Q_BTM_ALARM:1=0"),
    (47, "Q_BTM_ALARM:1=1 Q_BMM_ANNOUNCED:1=1"),
    (128, "M_BIEB_CMD:2=1 M_BISB_CMD:2=0"),
    (129, "M_TIRB_CMD:2=1 M_TIMSH_CMD:2=2 M_TIEDCBEB_CMD:2=3 M_TIEDCBSB_CMD:2=1"),
    (130, "M_TIPANTO_CMD:2=2 M_TIFLAP_CMD:2=1 M_TIMS_CMD:2=3 M_TITR_C_CMD:2=2"),
    (136, "M_BIEB_STATUS:2=2 M_BISB_STATUS:2=1"),
    (139, "M_TITR_STATUS:2=2 M_TIDIR_STATUS:3=4 M_TICAB_STATUS:2=1"),
    (
        141,
        """M_TIRB_CMD_AVAIL:1=1 M_TIMSH_CMD_AVAIL:1=0 M_TIEDCBEB_CMD_AVAIL:1=1 M_TIEDCBSB_CMD_AVAIL:1=1
        M_TIPANTO_CMD_AVAIL:1=0 M_TIFLAP_CMD_AVAIL:1=0 M_TIMS_CMD_AVAIL:1=1 M_TITR_C_CMD_AVAIL:1=0""",
    ),
    (143, "T_EB_MAXDELAY:8=15 T_SB_MAXDELAY:8=0"),
    (161, "T_JD:32=86400000 N_LITER:8=2 M_DATA:8=1 M_DATA:8=128"),
    (
        175,
        """NC_CDTRAIN:4=2 NC_TRAIN:15=4 L_TRAIN:12=400 V_MAXTRAIN:7=32 M_LOADINGGAUGE:8=1 M_AXLELOADCAT:7=12
        M_AIRTIGHT:2=1 M_TRAINTYPE:8=255 N_ITER:5=2 M_VOLTAGE:4=0 M_VOLTAGE:4=2 NID_CTRACTION:10=1000""",
    ),
    (
        176,
        """T_BRAKE_SERVICE:12=300 T_BRAKE_EMERGENCY:12=4095 T_TRACTION_CUT_OFF:12=17 M_BRAKE_POSITION:2=2
        M_BRAKE_PERCENTAGE_STM:8=135""",
    ),
    (
        177,
        """NID_ENGINE:24=1234567 M_ADHESION:1=1 YEAR:7=26 MONTH:4=12 DAY:5=31 HOUR:5=23 MINUTES:6=59 SECONDS:6=58
        TTS:5=19 NID_OPERATIONAL_STM:32=0x04711FFF""",
    ),
    (178, f"{NATIONAL_VALUES} Q_NVKINT:1=0"),
    (178, PASSENGER_THEN_FREIGHT),
    (178, FREIGHT_THEN_PASSENGER),
    (
        179,
        """Q_FOLLOWING:1=1 N_ITER:5=1 NID_DATA:8=3 L_CAPTION:6=4 X_CAPTION:8='Mass' L_VALUE:5=1 X_VALUE:8='A'
        N_ITER:5=2 L_VALUE:5=1 X_VALUE:8='A' L_VALUE:5=2 X_VALUE:8='BC'""",
    ),
    (180, "N_ITER:5=1 NID_DATA:8=3 L_VALUE:5=2 X_VALUE:8='BC'"),
    (181, "Q_DATAENTRY:1=1"),
    (182, ""),
    (183, "Q_FOLLOWING:1=0 N_ITER:5=1 NID_DATA:8=3 L_CAPTION:6=1 X_CAPTION:8='M' L_VALUE:5=0"),
    (184, "M_DATAENTRYFLAG:1=1"),
]

TRACK_PACKETS = [
    (
        12,
        """Q_SCALE:2=1 V_MAIN:7=20 V_EMA:7=0 T_EMA:10=1023 N_ITER:5=2 L_SECTION:15=500 Q_SECTIONTIMER:1=0
        L_SECTION:15=600 Q_SECTIONTIMER:1=1 T_SECTIONTIMER:10=30 D_SECTIONTIMERSTOPLOC:15=40
        L_ENDSECTION:15=700 Q_SECTIONTIMER:1=1 T_SECTIONTIMER:10=31 D_SECTIONTIMERSTOPLOC:15=41
        Q_ENDTIMER:1=1 T_ENDTIMER:10=32 D_ENDTIMERSTARTLOC:15=42 Q_DANGERPOINT:1=1 D_DP:15=43 V_RELEASEDP:7=126
        Q_OVERLAP:1=1 D_STARTOL:15=44 T_OL:10=33 D_OL:15=45 V_RELEASEOL:7=127""",
    ),
    (21, "Q_SCALE:2=1 D_GRADIENT:15=0 Q_GDIR:1=1 G_A:8=5 N_ITER:5=1 D_GRADIENT:15=900 Q_GDIR:1=0 G_A:8=255"),
    (
        27,
        """Q_SCALE:2=2 D_STATIC:15=0 V_STATIC:7=32 Q_FRONT:1=1
        N_ITER:5=2 Q_DIFF:2=0 NC_CDDIFF:4=10 V_DIFF:7=36 Q_DIFF:2=1 NC_DIFF:4=1 V_DIFF:7=20
        N_ITER:5=1 D_STATIC:15=300 V_STATIC:7=127 Q_FRONT:1=0 N_ITER:5=1 Q_DIFF:2=2 NC_DIFF:4=2 V_DIFF:7=24""",
    ),
    (
        41,
        """Q_SCALE:2=1 D_LEVELTR:15=32767 M_LEVELTR:3=1 NID_NTC:8=20 L_ACKLEVELTR:15=100
        N_ITER:5=1 M_LEVELTR:3=2 L_ACKLEVELTR:15=50""",
    ),
    (44, "NID_XUSER:9=102 NID_NTC:8=20 DATA:8=0xA5 DATA:3=5"),
    (44, "NID_XUSER:9=7"),
]


def triples(decoded):
    return [(field.name, field.bits, field.raw) for field in decoded.fields]


def test_every_packet_is_packed_by_hand():
    assert {nid for nid, _ in PACKETS} == set(MESSAGE_PACKETS)
    assert len(MESSAGE_PACKETS) == 47


@pytest.mark.parametrize(("nid", "body"), PACKETS, ids=[f"STM-{nid}" for nid, _ in PACKETS])
def test_a_packet_has_the_layout_of_the_standard(nid, body):
    expected = message(packet(nid, body))
    decoded = decode_message(pack(expected))
    assert triples(decoded) == expected
    assert decoded.findings == ()
    assert encode_message(20, [(nid, decoded.packets[0].values)]) == pack(expected)


@pytest.mark.parametrize(("nid", "body"), TRACK_PACKETS, ids=[f"P{nid}" for nid, _ in TRACK_PACKETS])
def test_a_track_packet_has_the_layout_of_the_standard(nid, body):
    expected = telegram(track_packet(nid, body))
    decoded = decode_telegram(pack(expected))
    assert triples(decoded) == expected
    assert decoded.findings == ()
    assert encode_telegram(decoded.header, [(nid, decoded.packets[0].values)]) == pack(expected)


def test_packet_0_has_no_length():
    expected = telegram(fields("NID_PACKET:8=0 NID_VBCMK:6=33"), track_packet(44, "NID_XUSER:9=7"))
    decoded = decode_telegram(pack(expected))
    assert triples(decoded) == expected
    assert decoded.ok


def values_of(nid, index=0):
    body = [body for each, body in PACKETS if each == nid][index]
    return decode_message(pack(message(packet(nid, body)))).packets[0].values


def test_values_are_plain_data_without_lengths_or_counts():
    choices = [{"X_VALUE": "A"}, {"X_VALUE": "BC"}]
    item = {"NID_DATA": 3, "X_CAPTION": "Mass", "X_VALUE": "A", "choices": choices}
    assert values_of(179) == {"Q_FOLLOWING": 1, "items": [item]}
    assert values_of(45) == {"D_ESTODO_BG": -1200, "M_DATA": "2c00ff"}
    assert values_of(5, 1) == {"M_LEVEL": 2, "M_MODESTM": 0}


def test_a_name_that_comes_twice_keeps_both_values():
    values = values_of(178, 1)
    assert (values["M_NVKVINT"], values["M_NVKVINT_2"]) == (35, 36)
    assert values["kv_steps"] == [{"V_NVKVINT": 10, "M_NVKVINT": 37, "M_NVKVINT_2": 38}]
    assert values["kv_sets"][0]["kv_steps"] == [{"V_NVKVINT": 12, "M_NVKVINT": 40}]
