format: 1
id: 5d.4
title: After a change of level by the driver, neither STM follows its order
purpose: >-
  STM X ignores the conditional order to CS, and STM Y the order to DA. The on-board must order each to FA, tell the
  driver and apply the emergency brake.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5d.4, page 214
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (DA to CS, DA to FA, CS to FA)
    - SUBSET-035 10.3.2.4 (B4b, E16, D16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (B4b)
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.8
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.14.1.1
    - SUBSET-035 13.2.1.2
  provokes: [state-report-timeout]
  margins:
    - {length: 5s - Ts24, why: The failure must be shown before the driver acknowledges it}
    - {length: 4s - Ts16, why: The first failure must be acknowledged before the second}
  notes:
    - ${note on the objects}
    - ${note on the Main window}
    - ${note on late deletion}
    - where: Step 2b
      printed: The driver does not acknowledge the first failure.
      reading: It would hide the second, so an added step does.
    - ${note on the brake}
  start:
    stms: {X: {state: DA, connections: [dmi]}, Y: {state: CS}}
    mode: SN
    level: NTC ${X}
    look_up: {"${Y}": [Y]}
    signals: {emergency_brake: false}
  steps:
    - run: objects
    - step: 1
      text: The driver selects level NTC Y
      name: Tcase
      do: [press: "level:NTC ${Y}"]
      expect:
        - message: status in level Y
          within: Ts13
          text: The on-board reports SN in level NTC Y to STM X
          clause: SUBSET-035 10.5.1.1 a
        - message: conditional CS order
          within: Ts13
          time: T1
          text: The on-board orders STM X to CS conditionally
          clause: SUBSET-035 10.3.2.4 (B4b), 10.3.2.7
        - ${level Y told to Y}
    - step: 1a
      text: The driver closes the Main window
      at: T1 + 1s
      do: [press: close]
    - step: 2
      text: STM X does not report CS
      at: T1
      expect:
        - message: FA order
          not_before: 10s
          within: 10s + Ts15
          time: Tout
          text: The on-board orders STM X to FA
          clause: SUBSET-035 10.3.2.4 (E16)
        - signal: dmi_texts
          becomes: {contains: [text: "${X.name} failed"]}
          not_before: 10s
          within: 10s + Ts16
          time: Ttold
          text: The DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.1
        - message: DA order
          stm: Y
          not_before: 10s
          within: 10s + Ts5
          time: T3
          text: The on-board orders STM Y to DA
          clause: SUBSET-035 10.3.2.4 (A9)
    - step: 2a
      text: STM X has been ordered to FA
      at: Tout
      expect:
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${supervision gone}
        - ${sound stopped}
        - ${level Y shown}
    - step: 2b
      text: The driver acknowledges the failure of STM X
      at: Ttold + 1s
      do: [press: ack]
    - step: 3
      text: STM Y does not report DA
      at: T3
      expect:
        - message: FA order
          stm: Y
          not_before: 5s
          within: 5s + Ts23
          time: Tfailed
          text: The on-board orders STM Y to FA
          clause: SUBSET-035 10.3.2.4 (D16)
        - signal: dmi_texts
          becomes: {contains: [text: "${Y.name} failed"]}
          not_before: 5s
          within: 5s + Ts24
          text: The DMI shows "${Y.name} failed"
          clause: SUBSET-035 10.14.1.1
        - signal: emergency_brake
          becomes: true
          not_before: 5s
          within: 5s + Ts23 + 5s
          text: The emergency brake comes, and not before the time-out
          clause: SUBSET-035 10.3.3.4
    - step: 3a
      text: STM Y has been ordered to FA
      at: Tfailed
      expect:
        - signal: emergency_brake
          shows: true
          until: END
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.4
    - step: 4
      text: The driver acknowledges the failure
      at: T3 + 10s
      do: [press: ack]
      expect:
        - signal: dmi_texts
          shows: {contains: [text: "${Y.name} is not available"]}
          within: Ts22
          until: END
          text: The DMI shows "${Y.name} is not available"
          clause: SUBSET-035 10.3.3.8
  end:
    stms: {X: FA, Y: FA}
    mode: SN
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
