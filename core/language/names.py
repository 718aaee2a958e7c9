"""Names for the states, the state orders and the packet numbers of SUBSET-058.

They are plain strings and numbers, as in the packet tables, in case files and in recordings. Modules use them
qualified: `State.FA`, `Order.U_CS`, `Nid.STATE_ORDER`.
"""

from typing import Final


class State:
    """Of an STM (SUBSET-035 chapter 8). NP is never reported."""

    NP: Final = "NP"
    PO: Final = "PO"
    CO: Final = "CO"
    DE: Final = "DE"
    CS: Final = "CS"
    HS: Final = "HS"
    DA: Final = "DA"
    FA: Final = "FA"


class Order:
    """NID_STMSTATEORDER (SUBSET-058 8.1.75)."""

    CO: Final = "CO"
    DE: Final = "DE"
    U_CS: Final = "U-CS"
    C_CS: Final = "C-CS"
    HS: Final = "HS"
    DA: Final = "DA"
    FA: Final = "FA"


def ordered_state(order: str) -> str:
    """The state that an order asks for. Both orders to Cold Standby ask for CS."""
    return State.CS if order in (Order.U_CS, Order.C_CS) else order


class Nid:
    """NID_PACKET of each packet (SUBSET-058 chapter 7)."""

    VERSION: Final = 1
    ADDRESSES: Final = 2
    ETCS_STATUS: Final = 5
    OVERRIDE_ACTIVATION: Final = 6
    OVERRIDE_STATUS: Final = 7
    ODOMETRY: Final = 8
    ODOMETER_PARAMETERS: Final = 9
    STATE_REQUEST: Final = 13
    STATE_ORDER: Final = 14
    STATE_REPORT: Final = 15
    MAX_SPEED: Final = 16
    SYSTEM_SPEED: Final = 17
    NATIONAL_TRIP: Final = 18
    ANTENNA: Final = 20
    TEST_REQUEST: Final = 21
    TEST_PERMISSION: Final = 22
    TEST_END: Final = 23
    LANGUAGE: Final = 30
    DMI_CHANNEL: Final = 31
    BUTTON_REQUEST: Final = 32
    BUTTON_EVENTS: Final = 34
    INDICATOR_REQUEST: Final = 35
    TEXT: Final = 38
    DELETE_TEXT: Final = 39
    ACKNOWLEDGEMENT: Final = 40
    SUPERVISION: Final = 43
    AIRGAP: Final = 45
    SOUND: Final = 46
    BTM_STATUS: Final = 47
    BRAKE_COMMAND: Final = 128
    SPECIFIC_BRAKE_COMMAND: Final = 129
    TRAIN_COMMAND: Final = 130
    BRAKE_STATUS: Final = 136
    TRAIN_STATUS: Final = 139
    TRAIN_CONFIGURATION: Final = 141
    BRAKE_PARAMETERS: Final = 143
    JURIDICAL_DATA: Final = 161
    TRAIN_DATA: Final = 175
    TRACTION_AND_BRAKES: Final = 176
    ADDITIONAL_DATA: Final = 177
    NATIONAL_VALUES: Final = 178
    ENTRY_REQUEST: Final = 179
    ENTRY_VALUES: Final = 180
    DATA_NEED: Final = 181
    VIEW_REQUEST: Final = 182
    VIEW_VALUES: Final = 183
    ENTRY_FLAG: Final = 184
