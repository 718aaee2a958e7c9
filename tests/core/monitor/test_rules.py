"""Each rule by its name: one trace that breaks it and nothing else, and the nearest trace that is clean."""

import pytest

from core.language import encode_telegram
from core.monitor import RULES
from core.trace.events import LinkChanged, Prompt
from core.trace.frames import Frame, Sap
from tests.core.layers.test_rules import CASES as LAYER_CASES
from tests.core.monitor.script import END, START, STOP, Script, at, items, message, order, report, request, status

DMI, TIU, BIU, JD = Sap.DMI1, Sap.TIU, Sap.BIU, Sap.JURIDICAL
TRACES = []


def breaks(rule, culprit, trace):
    """`trace(bad)` gives the script that breaks the rule, or its clean twin."""
    TRACES.append(pytest.param(rule, culprit, trace, id=rule))


breaks(
    "time-limit",
    "onboard",
    lambda bad: at("CO").onboard(START, 175).stm(request("DE")).wait(1.6 if bad else 1.5).move("DE"),
)


def says(rule, state, good, wrong, sap=Sap.CONTROL):
    def trace(bad):
        script = at(state) if sap == Sap.CONTROL else at(state).connect(sap)
        return script.stm(*(wrong if bad else good), sap=sap)

    breaks(rule, "stm", trace)


def unless(bad, script, step):
    return script if bad else step(script)


def text(words, ack=0):
    return 38, {"X_TEXT": words, "Q_ACK": ack}


def caption(words):
    return 35, {
        "indicators": [{"NID_INDICATOR": 1, "NID_INDPOS": 1, "NID_ICON": 0, "M_IND_ATTRIB": 0, "X_CAPTION": words}]
    }


def released(script):
    return script.signal("emergency_brake", False)


def brake(script):
    return script.signal("emergency_brake", True)


CS = message(report("CS"))
AIRGAP = (45, {"M_DATA": "2c80506614"})
BALISE = Frame.balise(encode_telegram({"Q_LINK": 0}, [(44, {"Q_DIR": 2, "NID_XUSER": 102, "NID_NTC": 20})]))

# One message
breaks("length", "stm", lambda bad: at("CS").raw(message(report("CS"), length=6 + bad)))
breaks("truncated", "stm", lambda bad: at("CS").raw(b"\x14\x05" + CS[2:5] if bad else CS))
breaks("trailing-data", "stm", lambda bad: at("CS").raw(b"\x14\x07" + CS[2:] + b"\0" if bad else CS))
says("unknown-packet", "CS", [(200, {})], [(199, {})])
says("spare-value", "HS", [(16, {"V_STMMAX": 120})], [(16, {"V_STMMAX": 121})])
SOUND = {"NID_SOUND": 1, "Q_SOUND": 1}
says("maximum", "DA", [(46, {"sounds": [SOUND] * 2})], [(46, {"sounds": [SOUND] * 3})], DMI)
says("text-encoding", "DA", [text("ä")], [text("€")], DMI)
says("repeated-packet", "DA", [39, 39], [43, 43], DMI)
says("packet-direction", "CS", [181], [182])
says("packet-connection", "DA", [18], [128])
says("packet-state", "HS", [16], [6])
says("dmi-text-length", "DA", [text("ä" * 40)], [text("a" * 41)], DMI)
says("dmi-text-length", "DA", [caption("ä" * 12)], [caption("a" * 13)], DMI)
says("data-text-length", "DE", [items(179, label="ä" * 20)], [items(179, label="a" * 21)])
says("data-text-length", "DE", [items(179, value="ä" * 10)], [items(179, value="a" * 11)])
breaks("end-of-entry-in-co", "stm", lambda bad: (at("CO").onboard(START, 175) if bad else at("DE")).stm(END))
breaks("state-report-missing", "stm", lambda bad: at("CS").raw(message(181) if bad else message(181, report("CS"))))
breaks("nid-stm", "stm", lambda bad: at("CS").raw(message(report("CS"), nid=20 + bad)))
breaks("odometer-interval", "onboard", lambda bad: Script().multicast(V_EST=5, V_MAX=5 - bad))
breaks(
    "odometer-interval",
    "onboard",
    lambda bad: Script().multicast(D_MIN=2**31 - 9, D_EST=2**31 - 1, D_MAX=2**31 - 2 if bad else -(2**31)),
)
breaks("airgap-content", "onboard", lambda bad: at("CS").onboard((45, {"M_DATA": "3314"}) if bad else AIRGAP))
breaks("packet-state", "onboard", lambda bad: at("CO" if bad else "CS").onboard(182))

# Connections
breaks("connect-by-onboard", "onboard", lambda bad: Script().frame(Frame.connect(20, 33), not bad))
breaks("no-connection", "stm", lambda bad: unless(bad, at("CS"), lambda s: s.connect(JD)).stm(161, sap=JD))
breaks("no-connection", "onboard", lambda bad: at("CS").close().wait(8 if bad else 1).onboard(7))
breaks("retry-too-soon", "stm", lambda bad: Script().open().close().open().close().wait(10 - bad).open())
breaks("version-first", "stm", lambda bad: Script().open().raw(message(*[1, report("PO")][:: -1 if bad else 1])))
breaks("version-first", "stm", lambda bad: Script().open().stm(1, state="PO").stm(*[181][:bad]))
breaks("version-first", "onboard", lambda bad: Script().open().stm(1, state="PO").onboard(*[1, 5][bad:]))
breaks("version-number", "stm", lambda bad: Script().open().stm((1, {"N_VERMAJOR": 4 + bad}), state="PO").close())
breaks("version-check", "onboard", lambda bad: unless(bad, Script().open().stm(1, state="PO"), Script.close).wait(8))
breaks("version-check", "onboard", lambda bad: Script().open().stm(1, state="PO").onboard((1, {"N_VERMAJOR": 4 - bad})))

# States
breaks("state-transition", "stm", lambda bad: unless(bad, at("CS"), lambda s: s.onboard(order("HS"))).stm(state="HS"))
breaks("state-transition", "stm", lambda bad: Script().connect(state="CS" if bad else "PO"))
breaks("state-mismatch", "stm", lambda bad: at("HS").connect(JD).wait(8 if bad else 1).stm(state="CS", sap=JD))
breaks(
    "state-change-unreported",
    "stm",
    lambda bad: unless(bad, at("CS").connect(JD).move("HS"), lambda s: s.stm(sap=JD)).wait(8),
)
breaks("state-report-timeout", "stm", lambda bad: at("CS", "stm").onboard(order("HS")).wait(12 + bad))
breaks("state-report-timeout", "stm", lambda bad: at("CS", "stm").onboard(order("DA")).wait(7 + bad))
breaks(
    "state-report-timeout",
    "stm",
    lambda bad: unless(bad, at("DA", "stm").onboard(order("C-CS")).wait(9), lambda s: s.stm(18)).wait(9),
)
breaks(
    "fa-report-missing",
    "stm",
    lambda bad: unless(bad, at("CS", "stm").onboard(order("FA")), lambda s: s.stm(state="FA")).wait(13),
)
says("state-request", "PO", [request("CO")], [request("CS")])
breaks("data-need-missing", "stm", lambda bad: Script().connect().stm(request("CO"), *[181][bad:]))
breaks("order-not-allowed", "onboard", lambda bad: at("HS").onboard(order("C-CS" if bad else "U-CS")))
breaks(
    "order-while-waiting",
    "onboard",
    lambda bad: at("CS", "stm").onboard(order("HS")).onboard(order("DA" if bad else "FA")),
)
breaks("order-unfounded", "onboard", lambda bad: at("PO").stm(*[request("CO")][bad:]).onboard(order("CO")))
breaks("order-unfounded", "onboard", lambda bad: at("CS").onboard(status("FS" if bad else "NL")).move("DA").wait(8))


def fails_while_awaited(after, then):
    """The STM reports FA so many seconds into the 10 s for its data view, and is ordered to FA `then`."""
    return at("CS").onboard(182).wait(after).stm(state="FA").wait(then).onboard(order("FA"))


breaks("order-unfounded", "onboard", lambda bad: fails_while_awaited(9, 3 if bad else 1))
breaks("order-unfounded", "onboard", lambda bad: fails_while_awaited(1 if bad else 9, 1))
breaks("second-stm", "onboard", lambda bad: at("HS" if bad else "CS").reach("HS", nid=21))
breaks("order-missing", "onboard", lambda bad: at("PO").stm(request("CO")).wait(7 + bad))
breaks("order-missing", "onboard", lambda bad: at("CS").onboard(status("SN", nid=21 - bad)).wait(8))
breaks("order-missing", "onboard", lambda bad: at("DA").onboard(status("SH" if bad else "NL")).wait(8))
breaks(
    "fa-order-missing",
    "onboard",
    lambda bad: unless(bad, at("DA").onboard(status("UN")).stm(18).stm(18), lambda s: s.move("FA")).wait(8),
)
breaks("fa-order-early", "onboard", lambda bad: at("CS").onboard(182).wait(7 if bad else 9.9).move("FA"))

# Data entry and data view
breaks("flag-order", "onboard", lambda bad: at("CS").onboard(STOP if bad else START))
breaks("flag-order", "onboard", lambda bad: at("DE").onboard(START if bad else STOP))
breaks("train-data-missing", "onboard", lambda bad: at("CS").onboard(START, *[175][bad:]).wait(8))
breaks("stop-missing", "onboard", lambda bad: at("CS").onboard(START, 175).stm(END).onboard(7 if bad else STOP).wait(8))
breaks("data-entry-timeout", "stm", lambda bad: at("DE", "stm").stm(items(179, more=bad)).wait(13))
breaks("data-entry-timeout", "stm", lambda bad: at("DE", "stm").stm(items(179)).onboard(items(180)).wait(12 + bad))
breaks("data-view-timeout", "stm", lambda bad: at("CS", "stm").onboard(182).stm(items(183, more=bad)).wait(13))
breaks("data-unasked", "stm", lambda bad: at("CS").wait(8 if bad else 1).stm(items(179)))
breaks("data-unasked", "stm", lambda bad: at("CS").onboard(7 if bad else 182).stm(items(183)))
breaks("values-unrequested", "onboard", lambda bad: at("DE").stm(items(179)).onboard(items(180, [1 + bad])))
breaks("item-count", "stm", lambda bad: at("DE").stm(items(179, range(8), 1)).stm(items(179, range(8, 15 + bad))))
breaks("item-repeated", "stm", lambda bad: at("DE").stm(items(179, [1], 1)).stm(items(179, [2 - bad])))
breaks("cs-request-missing", "stm", lambda bad: at("DE", "stm").onboard(STOP).stm(*[request("CS")][bad:]).wait(8))

# What the on-board tells
breaks(
    "connection-data-missing", "onboard", lambda bad: Script().connect(answer=(2, 5, 7, 31, 47, 30)[: 6 - bad]).wait(8)
)
breaks("connection-data-missing", "onboard", lambda bad: at("PO").connect(BIU, answer=(136, 143)[bad:]).wait(8))
breaks(
    "connection-data-missing",
    "onboard",
    lambda bad: (
        Script()
        .signal("configure", {"antenna_check": "needed", "stms": [{"nid_stm": 20, "name": "K", "ker": bad}]})
        .connect()
        .wait(8)
    ),
)
breaks(
    "configuration-data-missing",
    "onboard",
    lambda bad: at("PO").stm(request("CO")).move("CO").onboard(*(177, 178)[bad:]).wait(8),
)
breaks(
    "status-change-missing",
    "onboard",
    lambda bad: at("CS").signal("language", "de").onboard((30, {"NID_DRV_LANG": "fr" if bad else "de"})).wait(8),
)
breaks("status-change-missing", "onboard", lambda bad: at("CS").connect(TIU).signal("cab", "AB"[bad]).wait(8))
breaks(
    "status-change-missing",
    "onboard",
    lambda bad: at("CS").signal("dmi_status", {"mode": "SH" if bad else "SB"}).wait(8),
)
breaks("odometer-time", "onboard", lambda bad: Script().multicast(T_ODO=9 if bad else 2**32 - 1).multicast(T_ODO=3))


def odometer_stops(bad):
    script = at("CS").wait(8)
    script.odometer = not bad
    return script.wait(16)


breaks("odometer-missing", "onboard", odometer_stops)

# Brakes
breaks("brake-on-lost-stm", "onboard", lambda bad: unless(bad, released(at("DA")).stm(state="FA"), brake).wait(8))
breaks("brake-on-lost-stm", "onboard", lambda bad: released(at("DA")).signal("isolation", [20 + bad]).close().wait(8))
breaks("brake-on-lost-stm", "onboard", lambda bad: (released(at("DA")) if bad else at("DA")).close().wait(8))
breaks(
    "brake-on-national-trip",
    "onboard",
    lambda bad: unless(bad, released(at("DA")).stm(18).onboard(order("C-CS")), brake).wait(8),
)
breaks(
    "command-not-passed-on",
    "onboard",
    lambda bad: unless(bad, released(at("DA")).connect(BIU).stm((128, {"M_BIEB_CMD": 1}), sap=BIU), brake).wait(8),
)
breaks(
    "command-not-passed-on",
    "onboard",
    lambda bad: (
        at("DA")
        .signal("train_commands", {})
        .connect(TIU, answer=(139, (141, {"M_TIPANTO_CMD_AVAIL": bad})))
        .stm((130, {"M_TIPANTO_CMD": "lower"}), sap=TIU)
        .wait(8)
    ),
)

# Other services
breaks("test-order", "onboard", lambda bad: at("CS").stm(*[21][bad:]).onboard(22))
breaks("test-order", "stm", lambda bad: at("CS").stm(21).onboard(7 if bad else 22).stm(23))
breaks("override-missing", "onboard", lambda bad: at("DA").stm(6).onboard((7, {"Q_OVR_STATUS": not bad})).wait(8))
breaks("airgap-missing", "onboard", lambda bad: at("DA").frame(BALISE, True).onboard(7 if bad else AIRGAP).wait(8))
breaks(
    "dmi-channel",
    "stm",
    lambda bad: at("DA").connect(DMI).onboard((31, {"NID_DMICHANNEL": 2})).wait(8 if bad else 1).stm(39, sap=DMI),
)
breaks("dmi-reply", "onboard", lambda bad: at("DA").connect(DMI).stm(text("a", not bad), sap=DMI).onboard(40, sap=DMI))
breaks(
    "juridical-record-missing",
    "onboard",
    lambda bad: (
        at("CS")
        .signal("jru", {"event": "other"})
        .connect(JD)
        .stm(161, sap=JD)
        .signal("jru", {"event": "packet", "nid_stm": 20, "packet": 15 if bad else 161})
        .wait(8)
    ),
)


# Values
def running(speed=1000, spread=20, each_second=1000, clock=1000, start=0, told=False):
    """20 s at 36 km/h, as an odometer reports them."""
    script = Script().signal("cab", "A").signal("direction", "forward").signal("motion", {"speed": 36})
    script.odometer = False
    for second in range(20):
        if told:
            script.frame(Frame.reference_time(1000 * second), False)
        place = start + second * each_second
        places = {"D_MIN": place - second * spread, "D_EST": place, "D_MAX": place + second * spread}
        values = {name: (raw + 2**31) % 2**32 - 2**31 for name, raw in places.items()}
        values |= {"V_MIN": speed - spread, "V_EST": speed, "V_MAX": speed + spread}
        script.multicast(T_ODO=(start + second * clock) % 2**32, **values).wait(1)
    return script


def standing(clock):
    script = Script()
    script.odometer = False
    for second in range(20):
        script.multicast(T_ODO=second * clock).wait(1)
    return script


def pushed(late):
    button = {"NID_BUTTON": 1, "NID_BUTPOS": 1, "NID_ICON": 0, "M_BUT_ATTRIB": 512, "X_CAPTION": ""}
    script = at("DA").connect(DMI).stm((32, {"buttons": [button]}), sap=DMI).wait(9)
    event = {"NID_BUTTON": 1, "Q_BUTTON": 0, "T_BUTTONEVENT": 9000 + late}
    return script.signal("driver", {"press": "stm:1"}).wait(3).onboard((34, {"events": [event]}), sap=DMI)


def recording(*stamps, told=False):
    script = at("CS", "stm").connect(JD)
    for stamp in stamps:
        if told:
            script.frame(Frame.reference_time(script.now // 1000), False)
        script.signal("national", {"action": "record"}).stm((161, {"T_JD": stamp}), sap=JD).wait(20)
    return script


def braking(seconds):
    script = at("DA").signal("emergency_brake", False).connect(BIU).onboard((143, {"T_EB_MAXDELAY": 50}), sap=BIU)
    return script.stm((128, {"M_BIEB_CMD": "apply"}), sap=BIU).wait(seconds).signal("emergency_brake", True)


def validating(label, value, **sent):
    window = {"name": "train_data_validation", "fields": [{"id": 1, "label": label, "value": value}]}
    return at("CS").signal("dmi_window", window).onboard(START, (175, sent))


def forwarded(**values):
    return at("DA").wait(1).frame(BALISE, True).onboard((45, AIRGAP[1] | values))


breaks("odometer-speed", "onboard", lambda bad: running(speed=1080 if bad else 1055, spread=90))
breaks("odometer-speed", "onboard", lambda bad: running(speed=-1000 if bad else 1000))
breaks("odometer-speed", "onboard", lambda bad: running(speed=1040, spread=20 if bad else 40))
breaks("odometer-distance", "onboard", lambda bad: running(each_second=1150 if bad else 1050, spread=200))
breaks("odometer-distance", "onboard", lambda bad: running(each_second=1050 if bad else 1020, start=2**31 - 9000))
breaks("odometer-stamp", "onboard", lambda bad: running(start=3000 if bad else -2500, told=True))
breaks("odometer-stamp", "onboard", lambda bad: standing(clock=0 if bad else 1001))
breaks("odometer-stamp", "onboard", lambda bad: standing(clock=10_000 if bad else 999))
breaks("button-stamp", "onboard", lambda bad: pushed(-9000 if bad else 0))
breaks("button-stamp", "onboard", lambda bad: pushed(9000 if bad else 3000))
breaks("juridical-stamp", "stm", lambda bad: recording(500_000, 500_000 if bad else 520_000))
breaks("juridical-clock", "stm", lambda bad: recording(500_000 if bad else 0, told=True))
breaks("brake-delay", "onboard", lambda bad: braking(1.1 if bad else 1))
breaks("train-data-altered", "onboard", lambda bad: validating("Length (m)", "400", L_TRAIN=400 + bad))
breaks("train-data-altered", "onboard", lambda bad: validating("Max speed (km/h)", "160", V_MAXTRAIN=32 + bad))
breaks("train-data-altered", "onboard", lambda bad: validating("Axle load category", "B1", M_AXLELOADCAT=2 + bad))
breaks("train-data-altered", "onboard", lambda bad: validating("Airtight", "Yes", M_AIRTIGHT=not bad))
breaks("train-data-altered", "onboard", lambda bad: validating("Loading gauge", "Out of GC", M_LOADINGGAUGE=int(bad)))
breaks(
    "train-data-altered", "onboard", lambda bad: validating("Train category", "FG 2", NC_CDTRAIN=1, NC_TRAIN=2 - bad)
)
breaks("train-data-altered", "onboard", lambda bad: validating("Length (m)" if bad else "Länge", "400", L_TRAIN=1))
breaks("airgap-altered", "onboard", lambda bad: forwarded(M_DATA="2c80506615" if bad else "2c80506614"))
breaks("airgap-place", "onboard", lambda bad: forwarded(D_ESTODO_BG=2001 if bad else 2000))
breaks("stm-dropped", "onboard", lambda bad: at("CS").frame(Frame.disconnect(20, Sap.CONTROL, final=bad), False))
breaks(
    "status-wrong",
    "onboard",
    lambda bad: (
        Script().signal("btm_alarm", False).reach("CS").onboard((47, {"Q_BTM_ALARM": 1})).onboard(7 if bad else 47)
    ).wait(8),
)
breaks(
    "juridical-record-altered",
    "onboard",
    lambda bad: (
        at("CS")
        .connect(JD)
        .stm((161, {"M_DATA": "0a0b"}), sap=JD)
        .signal("jru", {"event": "packet", "nid_stm": 20, "packet": 161, "data": "0a00" if bad else "0A 0B"})
    ),
)


def broken(script, rule):
    """A script about a value or a stamp takes its time over them, whatever SUBSET-059 allows."""
    slow = rule.startswith(("odometer-", "button-stamp", "brake-delay"))
    return {each for each in script.broken() if not (slow and each[0] == "time-limit")}


@pytest.mark.parametrize(("rule", "culprit", "trace"), TRACES)
def test_rule_fires(rule, culprit, trace):
    assert broken(trace(True), rule) == {(rule, culprit)}


@pytest.mark.parametrize(("rule", "culprit", "trace"), TRACES)
def test_rule_is_silent(rule, culprit, trace):
    assert broken(trace(False), rule) == set()


@pytest.mark.parametrize("doubt", [LinkChanged("damaged", "a wrong CRC"), Prompt("action", "Stop the train")])
def test_a_value_is_not_held_against_an_input_that_is_in_doubt(doubt):
    def standing_still(script):
        script.signal("motion", {"speed": 36})
        return script.wait(20).broken()

    assert standing_still(Script()) == {("odometer-speed", "onboard")}
    assert standing_still(Script().add(doubt)) == set()


@pytest.mark.parametrize(("waited", "too_soon"), [(8, True), (10, False)])
def test_the_next_stm_may_get_its_order_just_before_the_late_one_is_failed(waited, too_soon):
    script = at("CS").reach("HS", nid=21).onboard(order("U-CS")).wait(waited)
    script.nid = 20
    script.move("HS").wait(10.1 - waited)
    script.nid = 21
    assert (("second-stm", "onboard") in script.move("FA").broken()) is too_soon


def test_every_rule_has_a_test():
    of_layers = {expected.split()[0] for expected, _ in LAYER_CASES}
    assert {each.values[0] for each in TRACES} | of_layers == set(RULES)
