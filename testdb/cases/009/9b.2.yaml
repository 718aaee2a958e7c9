format: 1
id: 9b.2
title: The on-board brakes when the active STM fails, and releases the brake when the desk is closed
purpose: >-
  The STM in DA reports FA while the train moves. The on-board must tell the driver and apply the emergency brake. It
  must say that the STM is not available, and release the brake once mode SN is left.
origin: unisig
identity: "009"
source: SUBSET-074-2-9 3.1.0, test case 9b.2, page 22
include: [shared-3.1.0.yaml]
notes:
  - where: Starting conditions
    printed: The brakes and the DMI are not relevant.
    reading: >-
      No brake may be commanded and no message about the STM shown, or the steps could not tell what they cause.
  - where: Step 1, DMI
    printed: A message about the failed STM is displayed.
    reading: It stays until the driver acknowledges it (DMI 3.6.0, 15.1.1.4.1).
  - where: Step 1, TIU
    printed: The on-board applies the brake.
    reading: >-
      It is the emergency brake, which stays applied until a condition for its release holds (SUBSET-035 10.3.3.4,
      10.3.3.6).
  - where: Step 3
    printed: The message that the STM is not available is displayed after the acknowledgement.
    reading: >-
      It must be there within Ts4 of the acknowledgement. A DMI that has room to show it earlier does no wrong.
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (DA to FA)
    - SUBSET-035 10.3.2.4 (A17)
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.6 d
    - SUBSET-035 10.3.3.8
    - SUBSET-035 10.14.1.1
  margins:
    - {length: 5s - Ts4, why: the message of step 3 must be shown before the desk is closed}
  start:
    stms: {X: {state: DA, connections: [dmi]}}
    mode: SN
    level: NTC ${X}
    speed: 18
    signals: ${nothing amiss}
  steps:
    - step: 1
      text: STM X reports FA
      do:
        - send: report of FA
      expect:
        - signal: dmi_texts
          becomes: ${failed}
          within: Ts0
          until: T3
          text: The DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.1
        - signal: emergency_brake
          becomes: true
          within: 5s
          until: T4
          time: T1
          text: The on-board applies the emergency brake and keeps it applied
          clause: SUBSET-035 10.3.3.4
    - step: 2
      text: The train brakes to a standstill at 1 m/s²
      name: T2
      at: T1 + 5s
      do:
        - {signal: motion, value: {speed: 0, acceleration: 1}}
    - step: 3
      text: The driver acknowledges the failure
      name: T3
      at: T0 + 10s
      do:
        - press: ack
      expect:
        - signal: dmi_texts
          shows: ${not available}
          within: Ts4
          until: T4
          text: The DMI shows "${X.name} is not available"
          clause: SUBSET-035 10.3.3.8
    - step: 4
      text: The driver closes the desk
      name: T4
      at: T3 + 5s
      do:
        - {signal: cab, value: none}
      expect:
        - signal: emergency_brake
          becomes: false
          within: Ts1
          until: END
          text: The on-board releases the emergency brake
          clause: SUBSET-035 10.3.3.6 d
  end:
    stms: {X: FA}
    mode: SB
    level: NTC ${X}
    bench: {Train: at standstill, Cab: none active, NTC isolation: unchanged}
