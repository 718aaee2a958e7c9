"""The pictures that reports get from Qt."""

from io import BytesIO

from PIL import Image

from gui.dmi.painting import render_dmi
from gui.parts.pictures import QtPictures


def test_the_picture_of_the_dmi_keeps_its_colours(qapp):
    colours = ("yellow", "orange", "red", "light_red", "green", "light_green", "grey", "blue")
    signals = {"dmi_indicators": [{"id": n, "position": n, "background": each} for n, each in enumerate(colours, 1)]}
    drawn, saved = render_dmi(signals), Image.open(BytesIO(QtPictures().dmi(signals))).convert("RGB")
    points = [(x, y) for x in range(0, 640, 7) for y in range(0, 480, 7)]
    pairs = {(drawn.pixelColor(*point).getRgb()[:3], saved.getpixel(point)) for point in points}
    assert len(pairs) > len(colours)
    assert max(abs(a - b) for before, after in pairs for a, b in zip(before, after, strict=True)) <= 16
