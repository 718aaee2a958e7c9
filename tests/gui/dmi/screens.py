"""Signal values for one picture of each kind."""

from core.signals.catalogue import complete

NAMES = {"NTC 20": "NTC-A", "NTC 21": "NTC-B"}
ICONS = ["circle", "triangle", "square", "diamond", "arrow_up", "arrow_down", "cross", "bell", "other"]


def signals(**values):
    """A standing train in SB, with these `dmi_*` values on top."""
    base = {"status": {"mode": "SB", "level": "L1", "names": NAMES}, "speed": 0, "layout": {}, "window": {}}
    return {f"dmi_{name}": complete(f"dmi_{name}", value) for name, value in (base | values).items()}


def menu(name, title, *buttons, **more):
    listed = [{"id": id, "label": label, "slot": slot, "enabled": on} for id, label, slot, on in buttons]
    return {"name": name, "title": title, "buttons": listed, **more}


def entry(keyboard, count=3, **more):
    fields = [
        {"id": n, "label": f"Brake percentage {n}", "value": "1234567890"[: n * 3], "page": (n + 3) // 4}
        for n in range(1, count + 1)
    ]
    fields[0] |= {"accepted": True, "echo": "123"}
    window = {"name": "ntc_entry", "title": "NTC-A data", "nid_stm": 20, "selected": 2, "pages": (count + 3) // 4}
    return window | {"fields": fields, "keyboard": keyboard, **more}


MAIN = menu(
    "main",
    "Main",
    ("start", "Start", 1, False),
    ("train_data", "Train data", 3, True),
    ("level", "Level", 5, True),
    ("shunting", "Shunting", 7, True),
)
SUPERVISION = {
    "pointer": "yellow",
    "permitted": {"speed": 120, "colour": "yellow", "bar": True, "hook": True},
    "target": {"speed": 60, "colour": "dark_grey", "bar": True},
    "release": {"speed": 30, "colour": "medium_grey", "bar": True, "digital": True},
    "intervention": {"speed": 135, "colour": "orange", "bar": True, "wide": True},
    "distance": 644,
    "distance_bar": True,
    "distance_digital": True,
}
UNIFIED = signals(
    status={"mode": "SN", "level": "NTC 20", "names": NAMES, "announcement": "L1", "brake": True, "override": True},
    speed=108,
    layout={"dial": 180},
    supervision=SUPERVISION,
    indicators=[
        {"id": 1, "position": 1, "caption": "85", "background": "blue"},
        {"id": 2, "position": 10, "caption": "1000Hz", "colour": "black", "background": "yellow"},
        {"id": 3, "position": 11, "caption": "Brake test", "background": "red", "flash": "slow"},
    ],
    buttons=[
        {"id": 1, "position": 1, "caption": "Free"},
        {"id": 7, "position": 13, "caption": "Vigil", "colour": "black", "background": "green"},
    ],
    texts=[
        {"text": "NTC-B needs data", "time": "10:42"},
        {"text": "Reduce speed before the next signal", "group": 2, "time": "10:41", "colour": "yellow"},
        {"text": "Test passed", "group": 2, "time": "10:40", "colour": "black", "background": "light_green"},
        {"text": "Cab A", "group": 2, "time": "10:39"},
        {"text": "Self test", "group": 2, "time": "10:38"},
    ],
    sounds=[{"id": 3, "continuous": True, "segments": [[640, 200], [0, 100]]}],
)
SCREENS = {
    "unified": UNIFIED,
    "customised": signals(
        status={"mode": "SN", "level": "NTC 21", "names": NAMES, "announcement": "NTC 20", "acknowledge": "level"},
        layout={"dial": 0, "moved": {"B7": [400, 250], "F1": [334, 250]}, "flash_style": "area"},
        indicators=[
            {"id": n, "position": n, "rect": [70 + 80 * (n % 3), 40 + 75 * (n // 3), 70, 65], "icon": icon}
            | {"colour": ["green", "yellow", "light_red"][n % 3]}
            for n, icon in enumerate(ICONS)
        ],
        buttons=[
            {"id": 1, "position": 1, "rect": [350, 40, 200, 70], "caption": "Ack", "font": 30, "background": "blue"},
            {"id": 2, "position": 2, "rect": [350, 120, 90, 90], "caption": "Horn", "icon": "bell", "align": "lb"},
        ],
    ),
    "failure": signals(
        status={"mode": "TR", "level": "L1", "acknowledge": "text", "brake": True},
        layout={"dial": 250},
        speed=7,
        texts=[{"text": "NTC-A failed", "acknowledge": True, "time": "10:42"}, {"text": "hidden"}],
    ),
    "main": signals(window=MAIN, layout={"dial": 140}),
    "selection": signals(
        window=menu(
            "ntc_selection",
            "NTC data entry selection",
            ("ntc:20", "NTC-A", 1, False),
            ("end", "End of data entry", 10, True),
            ("close", "", 0, False),
            hourglass=True,
        )
    ),
    "numeric": signals(window=entry("numeric")),
    "alphanumeric": signals(window=entry("alphanumeric", 15)),
    "validation": signals(window=entry(None, name="ntc_validation", title="Validate NTC-A data", answer="Yes")),
    "data_view": signals(
        window={"name": "data_view", "title": "NTC-A data view", "pages": 2}
        | {"lines": [{"label": f"Maximum train speed{n}", "value": "1234567890"} for n in range(15)]}
    ),
}
