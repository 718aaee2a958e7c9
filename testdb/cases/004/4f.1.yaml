format: 1
id: 4f.1
title: Level 0 releases the emergency brake of a failed STM
purpose: >-
  The active STM has failed, and the on-board holds the emergency brake. When the driver selects level 0, it must
  release the brake.
origin: unisig
identity: "004"
source: SUBSET-074-2-4 3.1.0, test case 4f.1, page 124
include: [shared.yaml]
messages:
  FA report: {via: control, packets: [STM-15: {NID_STMSTATE: FA}]}
onboard:
  requirements:
    - SUBSET-035 10.3.3.6 b
  notes:
    - where: Starting conditions
      printed: The STM is in FA, as after 4a.3, and the emergency brake is commanded.
      reading: >-
        4a.3 ends in level 1 with no brake. Step P1 brings these conditions about: the active STM reports FA. The driver
        acknowledges that failure on the way to the list of levels.
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: P1
      text: STM X reports FA
      do: [send: FA report]
      expect:
        - signal: emergency_brake
          becomes: true
          until: Tcase
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.4
    - step: 1
      text: The driver selects level 0
      at: T0 + 6s
      name: Tcase
      do: [press: "level:L0"]
      expect:
        - signal: emergency_brake
          becomes: false
          within: Ts10
          until: END
          text: The on-board releases the emergency brake
          clause: SUBSET-035 10.3.3.6 b
  end:
    stms: {X: FA}
    mode: UN
    level: L0
    signals: {train_data: unchanged}
    bench: {Cab and NTC isolation: unchanged}
