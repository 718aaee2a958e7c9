"""The status of the ETCS train data, worked out for an on-board that does not give the signal `train_data`."""

from core.language.names import Nid
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.frames import Frame, Kind
from core.trace.state import label

_NEED_VALID_DATA = ("FS", "LS", "SR", "OS", "UN", "SN")
_INVALIDATE = ("SB", "SH")  # SUBSET-026 4.10


class TrainDataInference:
    def __init__(self) -> None:
        self.status: str | None = None
        self.grounds = ""
        """Of the last change."""
        self._mode: str | None = None

    def conclude(self, status: str | None, grounds: str) -> None:
        if status != self.status:
            self.status, self.grounds = status, grounds
        if status != "valid":
            self._mode = None

    def read(self, frame: Frame, from_device: bool) -> None:
        if frame.kind == Kind.SIGNAL:
            reading = read_signal(frame)
            if reading.name in SIGNALS and SIGNALS[reading.name].output == from_device and not reading.problem:
                self._signal(frame)
        elif frame.kind == Kind.DATA and from_device:
            for packet in frame.decoded.packets:
                if packet.complete and packet.nid == Nid.TRAIN_DATA:
                    self.conclude("valid", "STM-175, which carries only valid ones")  # SUBSET-035 10.4.1.7
                elif packet.complete and packet.nid == Nid.ETCS_STATUS:
                    self._mode_is(label(packet, "M_MODESTM"))

    def _signal(self, frame: Frame) -> None:
        reading = read_signal(frame)
        name, value = reading.name, reading.value
        if name == "power" and not value:
            self.conclude("invalid", "the loss of power")
        elif name == "preset":
            self.conclude(value["train_data"], "the preset")
            self._mode = None
        elif name == "cab" and value == "none":
            self._lose("the closing of the desk")
        elif name in ("dmi_status", "jru") and value["mode"]:
            self._mode_is(value["mode"])
        elif name == "dmi_window" and any(each["id"] == "start" and each["enabled"] for each in value["buttons"]):
            self.conclude("valid", "the enabled Start button")  # DMI 3.6.0, table 33

    def _mode_is(self, mode: str) -> None:
        before, self._mode = self._mode, mode
        if before in (None, mode):
            return
        if mode in _INVALIDATE:
            self._lose(f"the change to {mode}")
        elif mode in _NEED_VALID_DATA and before == "SB":
            self.conclude("valid", f"the change to {mode}")

    def _lose(self, grounds: str) -> None:
        if self.status == "valid":
            self.status, self.grounds = "revalidate", grounds
