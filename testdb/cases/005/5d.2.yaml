format: 1
id: 5d.2
title: After a change of level by the driver, the next STM does not report DA
purpose: >-
  STM X goes to CS, and STM Y ignores the order to DA. After 5 s the on-board must order Y to FA, apply the emergency
  brake and tell the driver.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5d.2, page 200
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (DA to CS, CS to DA, CS to FA)
    - SUBSET-035 10.3.2.4 (B4b, A9, D16)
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
  notes:
    - ${note on the objects}
    - ${note on the Main window}
    - ${note on idle messages}
    - ${note on the brake}
  start:
    stms:
      X: {state: DA, connections: [dmi, tiu, biu, juridical]}
      Y: {state: CS, connections: [dmi, tiu, biu, juridical]}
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
      text: STM X reports CS in time
      at: T1 + 8s
      name: T2
      do: [{send: CS report, alone: true}]
      expect:
        - {message: DA order, stm: Y, time: T3, text: The on-board orders STM Y to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${supervision gone}
        - ${sound stopped}
        - ${level Y shown}
    - step: 3
      text: STM X reports CS on its other connections
      at: T2 + 1s
      do:
        - {send: CS report, via: biu}
        - {send: CS report, via: tiu}
        - {send: CS report, via: dmi}
        - {send: CS report, via: juridical}
    - step: 4
      text: STM X closes all its connections but STM Control
      at: T2 + 5s
      do: [disconnect: biu, disconnect: tiu, disconnect: dmi, disconnect: juridical]
      expect:
        - {no_disconnect: control, for: 10s, text: The STM Control connection stays open, clause: SUBSET-035 8.7.1.2}
    - step: 5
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
    - step: 5a
      text: STM Y has been ordered to FA
      at: Tfailed
      expect:
        - signal: emergency_brake
          shows: true
          until: END
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.4
    - step: 6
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
    stms: {X: CS, Y: FA}
    connections: {X: "${all closed}"}
    mode: SN
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
stm:
  requirements: ${requirements}
  variants:
    - - name: as the old STM
        values:
          role: as the old STM
          STM: {X: {state: DA}}
          Y: 200
          next: CS
          STM at the end: {X: CS}
          requirements:
            - SUBSET-035 9.2.1.1 (DA to CS)
            - SUBSET-035 9.2.1.2 (4b)
            - SUBSET-035 9.3.1.4 c
      - name: as the new STM
        values:
          role: as the new STM
          STM: {Y: {state: CS}}
          X: 200
          next: CS
          STM at the end: {Y: CS}
          requirements:
            - SUBSET-035 9.3.1.4 c
  notes:
    - ${note on the other connections}
    - ${note on idle messages}
    - where: Step 1 of STM(1)
      printed: STM(3) reports.
      reading: STM(1) does.
    - where: End conditions
      printed: STM(2) is in FA.
      reading: Its one step leaves it in CS.
    - ${note on the other level}
  start:
    stms: ${STM}
    mode: SN
    level: NTC ${X}
  steps:
    - run: ${role}
  end:
    stms: ${STM at the end}
    mode: unchanged
    level: NTC ${Y}
    bench: ${the on-board's side}
runs:
  as the old STM:
    - step: 1
      text: The on-board reports level NTC Y and orders the STM to CS conditionally
      do: [send: level Y and conditional CS order]
      expect:
        - message: CS report
          within: 10s
          text: The STM reports CS to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (4b)
        - ${told to the BIU}
        - ${told to the TIU}
        - ${told to the DMI}
        - ${told to the recorder}
        - ${BIU closed}
        - ${TIU closed}
        - ${DMI closed}
        - ${recorder closed}
        - ${control kept}
  as the new STM:
    - step: 1
      text: The on-board reports level NTC Y
      do: [send: status in level Y]
      expect:
        - ${no FA report}
