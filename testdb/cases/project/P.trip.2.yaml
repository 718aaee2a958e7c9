format: 1
id: P.trip.2
title: The on-board takes over a National Trip Procedure at the border to ETCS
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The train leaves the national level during a trip. The on-board must enter TR, brake, give the reason and order the
  STM to CS. The border leads to level 0, where no missing authority could be the cause. Each output has 5 s.
onboard:
  requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.8, SUBSET-035 10.13.1.1, "SUBSET-026 4.6.3 [38]"]
  start:
    stms: {X: {state: DA, automatic: true}}
    mode: SN
    level: NTC ${X}
    signals: ${no brake}
  steps:
    - step: 1
      text: STM X reports a National Trip Procedure
      do: [send: national trip]
    - step: 2
      text: The train passes the border to level 0
      at: T0 + 5s
      do: [balises: border to level 0]
      expect:
        - {signal: dmi_status, becomes: {mode: TR}, text: The DMI shows mode TR, clause: "SUBSET-026 4.6.3 [38]"}
        - {signal: emergency_brake, becomes: true, for: 8s, clause: SUBSET-026 4.4.13.1.2}
        - signal: dmi_texts
          becomes: {contains: [text: "${X.name} brake demand"]}
          text: The DMI shows "${X.name} brake demand"
          clause: SUBSET-026 4.4.13.1.3
        - {message: order to CS, text: STM X is ordered to CS unconditionally, clause: SUBSET-035 10.3.2.7}
  end: {stms: {X: CS}, mode: TR, level: L0, clause: SUBSET-035 10.3.2.8}
