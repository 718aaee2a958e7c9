"""DBC files as labs have them."""

from contextlib import contextmanager

import pytest
from can.interfaces.virtual import VirtualBus

from core.errors import InputError
from core.profile import Wire
from core.trace.frames import Frame
from drivers.can_port import CanPort
from drivers.dbc_file import DbcFile
from tests.drivers.desk import take, tcp_pair, virtual_bus
from tests.drivers.test_can_isotp import Peer
from tests.drivers.test_wires import hello, values

DBC = """VERSION ""
BU_: Bench Train
BO_ 16 Flags: 1 Train
 SG_ Byte : 0|8@1+ (1,0) [0|255] "" Bench
 SG_ Signed : 1|1@1- (1,0) [0|0] "" Bench
 SG_ Beyond : 60|16@1+ (1,0) [0|0] "" Bench
BO_ 17 Paged: 2 Train
 SG_ Page M : 0|8@1+ (1,0) [0|0] "" Bench
 SG_ Brake m1 : 15|1@0+ (1,0) [0|1] "" Bench
BO_ 18 Desk: 1 Bench
 SG_ Power : 0|1@1- (1,0) [0|0] "" Train
 SG_ Byte : 0|8@1- (1,0) [0|0] "" Train
BO_ 19 Wide: 12 Bench
 SG_ Power : 88|1@1+ (1,0) [0|1] "" Train
BA_DEF_ BO_ "VFrameFormat" ENUM "StandardCAN","ExtendedCAN",
  "StandardCAN_FD";
BA_DEF_ BO_ "CANFD_BRS" ENUM "0","1";
BA_DEF_ BO_ "GenMsgCycleTime" INT 0 65535;
BA_DEF_ SG_ "GenSigStartValue" INT -128 127;
BA_DEF_DEF_ "VFrameFormat" "StandardCAN";
BA_DEF_DEF_ "CANFD_BRS" "1";
BA_ "VFrameFormat" BO_ 19 2;
BA_ "GenMsgCycleTime" BO_ 19 60000;
BA_ "GenSigStartValue" SG_ 18 Byte -2;
"""
FLAWS = {
    "a comment without its semicolon": 'CM_ SG_ 16 Byte "flags"\n',
    "a name that starts with a digit": 'BO_ 20 2ndDoor: 1 Train\n SG_ 0_open : 0|1@1+ (1,0) [0|1] "" Bench\n',
    "a long identifier without its flag": "BO_ 419361024 Engine: 8 Train\n",
    "a signal of no bits": 'BO_ 21 Empty: 1 Train\n SG_ Nothing : 0|0@1+ (1,0) [0|1] "" Bench\n',
    "an attribute without a definition": 'BA_ "Colour" BO_ 19 3;\n',
    "values without their semicolon": 'VAL_ 16 Byte 0 "off" 1 "on"\n',
}


@pytest.fixture
def desk(tmp_path):
    (path := tmp_path / "lab.dbc").write_text(DBC, "ascii")

    @contextmanager
    def wired(**signals):
        url = virtual_bus()
        wires = {name: Wire(bus=url, dbc=str(path), can_signal=signal) for name, signal in signals.items()}
        with VirtualBus(url.partition("/")[2]) as bus, tcp_pair(wires=wires) as (link, far):
            far.sendall(hello())
            take(link, 1)
            yield link, Peer(bus)

    return wired


def test_a_signed_flag_is_read_beside_signals_that_overlap_it_or_do_not_fit(desk):
    with desk(emergency_brake="Flags.Signed") as (link, peer):
        peer.send("02", identifier=16)
        assert values(take(link, 1)) == [("emergency_brake", True)]


def test_a_page_that_the_file_does_not_list_is_passed_over(desk):
    with desk(emergency_brake="Paged.Brake") as (link, peer):
        peer.send("0700", "0180", "0700", identifier=17)
        assert values(take(link, 1)) == [("emergency_brake", True)]


def test_a_driven_flag_goes_before_the_start_value_of_a_signal_that_overlaps_it(desk):
    with desk(power="Desk.Power") as (link, peer):
        first = peer.message()
        link.send(Frame.signal("power", False))
        assert (first.is_fd, first.data.hex(), peer.read()) == (False, "ff", ["fe"])


def test_a_can_fd_message_goes_out_as_can_fd_or_not_at_all(desk, monkeypatch):
    with desk(power="Wide.Power") as (_, peer):
        message = peer.message()
        assert (message.is_fd, message.bitrate_switch, message.data) == (True, True, bytes(11) + b"\x01")
    monkeypatch.setattr(CanPort, "carries_fd", False)
    with pytest.raises(InputError, match="open for classic CAN"), desk(power="Wide.Power"):
        pass


@pytest.mark.parametrize(
    ("signals", "told"),
    [
        ({"service_brake": "Flags.Beyond"}, r"Flags\.Beyond cannot be used"),
        ({"power": "Desk.Power", "traction": "Desk.Byte"}, "overlaps the signal of power"),
        ({"power": "Paged.Brake"}, "no multiplexed message"),
    ],
)
def test_a_signal_that_cannot_work_is_refused(desk, signals, told):
    with pytest.raises(InputError, match=told), desk(**signals):
        pass


@pytest.mark.parametrize("flaw", FLAWS)
def test_a_flaw_elsewhere_in_the_file_changes_nothing(tmp_path, flaw):
    (path := tmp_path / "lab.dbc").write_text(DBC.replace("BA_DEF_ BO_", FLAWS[flaw] + "BA_DEF_ BO_", 1), "ascii")
    file = DbcFile(path)
    message, signal = file.find("Wide.Power")
    assert (message.frame_id, message.is_fd, message.cycle_time, signal.start) == (19, True, 60000, 88)
    assert file.find("Desk.Byte")[1].raw_initial == -2


def test_a_flaw_in_a_message_that_is_used_is_told_with_its_line(tmp_path):
    (path := tmp_path / "lab.dbc").write_text(DBC.replace("88|1@1+", "88|@1+"), "ascii")
    with pytest.raises(InputError, match="line 14"):
        DbcFile(path).find("Wide.Power")
