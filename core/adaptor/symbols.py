"""What the recorded symbols and messages of the DMI mean (SUBSET-027 4.2.4.21, DMI 3.6.0 chapters 13 and 15)."""

LEVELS = {"LE01": "L0", "LE02": "NTC", "LE03": "L1", "LE04": "L2", "LE05": "L3"}
ANNOUNCED = {"LE06": "L0", "LE08": "NTC", "LE10": "L1", "LE12": "L2", "LE14": "L3"}
TO_ACKNOWLEDGE = {"LE07": "L0", "LE09": "NTC", "LE11": "L1", "LE13": "L2", "LE15": "L3"}
MODES = {
    "MO01": "SH", "MO04": "TR", "MO06": "PT", "MO07": "OS", "MO09": "SR", "MO11": "FS", "MO12": "NL",
    "MO13": "SB", "MO14": "RV", "MO16": "UN", "MO18": "SF", "MO19": "SN", "MO21": "LS",
}  # fmt: skip
PROPOSED = {"MO02": "SH", "MO08": "OS", "MO10": "SR", "MO15": "RV", "MO17": "UN", "MO20": "SN", "MO22": "LS"}
TRIP, OVERRIDE, BRAKE = "MO05", "MO03", "ST01"

STM_TEXTS = {
    "brake_demand": "{} brake demand",
    "needs_data": "{} needs data",
    "failed": "{} failed",
    "not_available": "{} is not available",
}
"""By the flags of STM_SYSTEM_STATUS_MESSAGE. Each begins with the name of the national system."""
SYSTEM_TEXTS = {
    "balise_read_error": "Balise read error",
    "trackside_malfunction": "Trackside malfunction",
    "communication_error": "Communication error",
    "entering_FS": "Entering FS",
    "entering_OS": "Entering OS",
    "runaway_movement": "Runaway movement",
    "SH_refused": "SH refused",
    "SH_request_failed": "SH request failed",
    "trackside_not_compatible": "Trackside not compatible",
    "train_data_changed": "Train data changed",
    "train_rejected": "Train is rejected",
    "passed_EOA": "Unauthorized passing of EOA / LOA",
    "no_MA_at_transition": "No MA received at level transition",
    "SR_distance_exceeded": "SR distance exceeded",
    "SH_stop_order": "SH stop order",
    "SR_stop_order": "SR stop order",
    "emergency_stop": "Emergency stop",
    "RV_distance_exceeded": "RV distance exceeded",
    "no_track_description": "No track description",
    "unsuitable_axle_load": "Route unsuitable - axle load category",
    "unsuitable_loading_gauge": "Route unsuitable - loading gauge",
    "unsuitable_traction": "Route unsuitable - traction system",
    "network_registration_failed": "Radio network registration failed",
}
"""By the flags of SYSTEM_STATUS_MESSAGE."""
