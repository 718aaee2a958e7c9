format: 1
id: 5d.3
title: After a change of level by the driver, the old STM does not report CS
purpose: >-
  STM X ignores the conditional order to CS. After 10 s the on-board must order it to FA, tell the driver and order STM
  Y to DA.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5d.3, page 208
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (DA to CS, DA to FA, CS to DA)
    - SUBSET-035 10.3.2.4 (A9, E16, B4b)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (B4b)
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.14.1.1
    - SUBSET-035 13.2.1.2
  provokes: [state-report-timeout]
  notes:
    - ${note on the objects}
    - ${note on the Main window}
    - ${note on late deletion}
    - ${note on the hidden text}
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
      text: STM Y reports DA in time
      at: T3 + 3s
      do: [{send: DA report, stm: Y, alone: true}]
      expect:
        - ${no FA order to Y}
    - step: 4
      text: STM Y reports DA on its other connections
      at: T3 + 4s
      do:
        - {send: DA report, stm: Y, via: biu}
        - {send: DA report, stm: Y, via: tiu}
        - {send: DA report, stm: Y, via: dmi}
        - {send: DA report, stm: Y, via: juridical}
      expect:
        - ${no FA order to Y}
  end:
    stms: {X: FA, Y: DA}
    connections: {Y: "${all unchanged}"}
    mode: SN
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (CS to DA)
    - SUBSET-035 9.2.1.2 (9)
    - SUBSET-035 9.3.1.4 c
  variants:
    - - {name: as the new STM, values: {X: 200, next: DA}}
  notes:
    - where: STM test case
      printed: The steps are those of 5d.1, and the header lists no requirements of an STM.
      reading: The steps and requirements of 5d.1 are used, in the mode of this case.
    - ${note on the other connections}
    - ${note on the other level}
  start:
    stms: {Y: {state: CS}}
    mode: SN
    level: NTC ${X}
  steps:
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
  end:
    stms: {Y: DA}
    mode: unchanged
    level: NTC ${Y}
    bench: ${the on-board's side}
