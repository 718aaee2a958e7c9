format: 1
id: 9b.3
title: The on-board brakes when the active STM reports PO
purpose: >-
  The STM in DA reports PO, as after a restart. It is then not available, so the on-board must apply the emergency
  brake and tell the driver.
origin: unisig
identity: "009"
source: SUBSET-074-2-9 3.1.0, test case 9b.3, page 27
include: [shared-3.1.0.yaml]
notes:
  - where: Starting conditions
    printed: The brakes and the DMI are not relevant.
    reading: >-
      No brake may be commanded and no message about the STM shown, or the steps could not tell what they cause.
  - where: Step 1, TIU
    printed: The on-board applies the brake.
    reading: >-
      It is the emergency brake, which stays applied until a condition for its release holds (SUBSET-035 10.3.3.4,
      10.3.3.6).
  - where: Step 1 and end conditions
    printed: The STM only reports PO, and ends in PO.
    reading: >-
      The on-board takes an STM to be in PO only if it also connects (SUBSET-035 10.3.2.4, A1). On the standing
      connection the report is one of a state that the STM must not be in, which leads to FA (B16). So the case runs
      in both ways, and the state is judged only after the new connection.
    open: true
  - where: Step 1, DMI
    printed: The message that the STM is not available is displayed.
    reading: >-
      On the standing connection the message that it has failed may come too, and hides the others until it is
      acknowledged (DMI 3.6.0, 8.2.3.4.8 a). So there either text counts in step 1. In step 1a the driver acknowledges a
      failure, if one is shown, on the way to the list of levels. The printed message must then be shown, and stay.
messages:
  report of PO:
    via: control
    packets:
      - STM-15: {NID_STMSTATE: PO}
  version in PO:
    via: control
    packets:
      - STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}
      - STM-15: {NID_STMSTATE: PO}
onboard:
  requirements:
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.8
  provokes: [state-transition]
  variants:
    - - name: on the standing connection
        values:
          inputs: [{send: report of PO}]
          first text: {contains: [text: {one_of: ["${X.name} failed", "${X.name} is not available"]}]}
          state: {}
      - name: on a new connection
        values:
          inputs: [{disconnect: control}, {connect: control}, {send: version in PO}]
          first text: ${not available}
          state: {X: PO}
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
    signals: ${nothing amiss}
  steps:
    - step: 1
      text: STM X reports PO
      do: ${inputs}
      expect:
        - signal: emergency_brake
          shows: true
          within: 5s
          until: END
          text: The on-board applies the emergency brake and keeps it applied
          clause: SUBSET-035 10.3.3.4
        - signal: dmi_texts
          shows: ${first text}
          within: Ts2
          text: The DMI shows "${X.name} is not available", unless the message of a failure hides that
          clause: SUBSET-035 10.3.3.8
    - step: 1a
      text: The driver acknowledges a failure, if one is shown, and opens the list of levels
      at: T0 + max(5s, Ts0, Ts2)
      do:
        - press: level
      expect:
        - signal: dmi_texts
          shows: ${not available}
          within: Ts4
          until: END
          text: The DMI shows "${X.name} is not available"
          clause: SUBSET-035 10.3.3.8
  end:
    stms: ${state}
    mode: unchanged
    level: unchanged
    bench: {Cab and NTC isolation: unchanged}
