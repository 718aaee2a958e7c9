"""What reports need from Qt: the DMI as a PNG, and an SVG as pixels. No display is needed."""

import sys
from collections.abc import Mapping
from functools import cache
from io import BytesIO
from typing import Any

from PIL import Image
from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QFontDatabase, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from gui.dmi.painting import render_dmi
from resources import read_bytes
from testdb.reports.lettering import FAMILIES, FONT_FILES


@cache
def _application() -> QApplication:
    # One with widgets, because a process has only one, and may want a window later.
    # Qt's offscreen platform finds no fonts on Windows, where there always is a desktop.
    return QApplication(["stmbench", *([] if sys.platform == "win32" else ["-platform", "offscreen"])])


@cache
def _shipped_family() -> str:
    """Drawings are laid out for this font."""
    numbers = [QFontDatabase.addApplicationFontFromData(QByteArray(read_bytes(name))) for name in FONT_FILES.values()]
    families = QFontDatabase.applicationFontFamilies(numbers[0])
    return max(families, key=len, default="Arial")


class QtPictures:
    """Implements `testdb.reports.Pictures`. Make it on the main thread; after that, any thread may use it."""

    def __init__(self) -> None:
        if QApplication.instance() is None:
            _application()
        self._family = _shipped_family()

    def dmi(self, signals: Mapping[str, Any]) -> bytes:
        image = render_dmi(signals).convertToFormat(QImage.Format.Format_RGB888)
        size, stride = (image.width(), image.height()), image.bytesPerLine()
        pixels = Image.frombytes("RGB", size, bytes(image.constBits()), "raw", "RGB", stride)
        # A palette halves the file. Qt's own is a fixed one, and would change the colours that a check is about.
        file = BytesIO()
        pixels.quantize(256, Image.Quantize.FASTOCTREE).save(file, "PNG")
        return file.getvalue()

    def rasterise(self, svg: str, width: int, height: int) -> list[bytes]:
        image = QImage(width, height, QImage.Format.Format_RGB32)
        image.fill(Qt.GlobalColor.white)
        # Qt takes a list of families for the name of one.
        renderer = QSvgRenderer(QByteArray(svg.replace(FAMILIES, self._family, 1).encode("utf-8")))
        with QPainter(image) as painter:
            renderer.render(painter)
        image = image.convertToFormat(QImage.Format.Format_RGB888)
        pixels, stride = bytes(image.constBits()), image.bytesPerLine()
        return [pixels[start : start + 3 * width] for start in range(0, height * stride, stride)]
