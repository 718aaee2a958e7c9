import pytest

from core.errors import InputError
from drivers.captures.files import examine
from drivers.captures.layout import Layout


@pytest.fixture
def read(tmp_path):
    """Gives the items of a file with this content. A question is raised."""

    def read(content, name="capture", **layout):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        read.capture = examine(path, Layout(**layout))
        if read.capture.question:
            raise InputError(read.capture.question)
        return list(read.capture.items())

    return read
