"""The transition tables of the Safe Link Layer (SUBSET-057 5.5.1), with the standard's names of states and events."""

from typing import Final, TypeAlias

IDLE: Final = "Idle"
AWAITS_CONFIRM: Final = "wConAck"
AWAITS_AUTHENTICATION: Final = "wAuthReq"
AWAITS_ACKNOWLEDGEMENT: Final = "wAuthAck"
DATA: Final = "Data"
DEFECT: Final = "Defect"
"""Nothing happens in this state, so the tables have no column for it."""

Table: TypeAlias = dict[tuple[str, str], tuple[str, str]]
"""From state and event to action and next state. An event that is not there does nothing."""

# A cell is ACTION>NEXT STATE, and either may be left out. The actions are methods of SafeLink. `drop` sends a
# non-final Disconnect and leads to Idle; `kill` sends a final one and leads to Defect. Final is Defect or Idle,
# as the designer chooses.
_SAFE: Final = """
                   Idle              wConAck                wAuthReq          wAuthAck      Data
Connect_snd        request>wConAck   .                      .                 .             .
Data_snd           .                 .                      .                 .             send_data
Timeout_snd        .                 .                      .                 send_idle     send_idle
Timeout_rcv        .                 .                      .                 .             drop
Timeout_brk        .                 drop                   kill              kill          drop
Data_rcv           .                 .                      kill              kill          deliver
Idle_rcv           .                 .                      kill              kill          supervise
1st_Incorrect_rcv  .                 drop                   drop              drop          drop
2nd_Incorrect_rcv  >Defect           kill                   kill              kill          kill
ConReq_rcv         confirm>wAuthReq  .                      kill              kill          drop
ConAck_rcv         .                 authenticate>wAuthAck  kill              kill          drop
AuthReq_rcv        .                 .                      acknowledge>Data  kill          drop
AuthAck_rcv        .                 .                      kill              >Data         drop
Discon_snd         .                 drop                   drop              drop          drop
FDiscon_snd        .                 kill                   kill              kill          kill
Discon_rcv         .                 >Idle                  >Idle             >Idle         >Idle
FDiscon_rcv        .                 >Final                 >Final            >Final        >Final
Auth_err           .                 .                      kill              kill          drop
"""

_UNSAFE: Final = """
                   Idle              wConAck     Data
Connect_snd        request>wConAck   .           .
Data_snd           .                 .           send_data
Timeout_snd        .                 send_idle   send_idle
Timeout_rcv        .                 .           drop
Timeout_brk        .                 drop        .
Data_rcv           .                 .           deliver
Idle_rcv           .                 .           supervise
1st_Incorrect_rcv  .                 drop        drop
ConReq_rcv         confirm>Data      .           drop
ConAck_rcv         .                 >Data       drop
Discon_snd         .                 drop        drop
FDiscon_snd        .                 kill        kill
Discon_rcv         .                 >Idle       >Idle
FDiscon_rcv        .                 >Final      >Final
"""


def _read(text: str) -> Table:
    states, *rows = (line.split() for line in text.strip().splitlines())
    table: Table = {}
    for event, *cells in rows:
        for state, cell in zip(states, cells, strict=True):
            action, _, following = cell.partition(">")
            if cell != ".":
                table[state, event] = action, following or {"drop": IDLE, "kill": DEFECT}.get(action, state)
    return table


WITH_SAFETY: Final = _read(_SAFE)
"""SL 4 and SL 2 (5.5.1.5)."""
WITHOUT_SAFETY: Final = _read(_UNSAFE)
"""SL 0 (5.5.1.7)."""
