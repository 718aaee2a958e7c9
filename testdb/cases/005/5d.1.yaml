format: 1
id: 5d.1
title: The driver changes from one level NTC to another
purpose: >-
  At standstill the driver selects level NTC Y. The on-board must order STM X to CS and then STM Y to DA. Each STM must
  report in time.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5d.1, page 191
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (DA to CS, CS to DA)
    - SUBSET-035 10.3.2.4 (B4b, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (B4b)
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 13.2.1.2
  notes:
    - ${note on the objects}
    - ${note on the Main window}
    - where: Step 3
      printed: It is at T1 + 6 s, which is 2 s before the report of step 2.
      reading: It is 1 s after that report, as in 5d.2.
      open: true
    - ${note on idle messages}
  start:
    stms:
      X: {state: DA, connections: [dmi, tiu, biu, juridical]}
      Y: {state: CS, connections: [dmi, tiu, biu, juridical]}
    mode: SN
    level: NTC ${X}
    look_up: {"${Y}": [Y]}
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
      do: [{send: CS report, alone: true}]
      expect:
        - {message: DA order, stm: Y, time: T2, text: The on-board orders STM Y to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${supervision gone}
        - ${sound stopped}
        - ${level Y shown}
    - step: 3
      text: STM X reports CS on its other connections
      at: T1 + 9s
      name: T3
      do:
        - {send: CS report, via: biu}
        - {send: CS report, via: tiu}
        - {send: CS report, via: dmi}
        - {send: CS report, via: juridical}
    - step: 4
      text: STM X closes all its connections but STM Control
      at: T3 + 5s
      do: [disconnect: biu, disconnect: tiu, disconnect: dmi, disconnect: juridical]
      expect:
        - {no_disconnect: control, for: 10s, text: The STM Control connection stays open, clause: SUBSET-035 8.7.1.2}
    - step: 5
      text: STM Y reports DA in time
      at: T2 + 3s
      do: [{send: DA report, stm: Y, alone: true}]
      expect:
        - ${no FA order to Y}
    - step: 6
      text: STM Y reports DA on its other connections
      at: T2 + 4s
      do:
        - {send: DA report, stm: Y, via: biu}
        - {send: DA report, stm: Y, via: tiu}
        - {send: DA report, stm: Y, via: dmi}
        - {send: DA report, stm: Y, via: juridical}
      expect:
        - ${no FA order to Y}
  end:
    stms: {X: CS, Y: DA}
    connections: {X: "${all closed}", Y: "${all unchanged}"}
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
          next: DA
          STM at the end: {Y: DA}
          requirements:
            - SUBSET-035 9.2.1.1 (CS to DA)
            - SUBSET-035 9.2.1.2 (9)
            - SUBSET-035 9.3.1.4 c
  notes:
    - ${note on the other connections}
    - ${note on idle messages}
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
    - step: 2
      text: The on-board orders the STM to DA
      at: T0 + 10s
      do: [send: DA order]
      expect:
        - message: DA report
          within: 5s
          text: The STM reports DA to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (9)
        - ${told to the BIU}
        - ${told to the TIU}
        - ${told to the DMI}
        - ${told to the recorder}
        - ${BIU kept}
        - ${TIU kept}
        - ${DMI kept}
        - ${recorder kept}
