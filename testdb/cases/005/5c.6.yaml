format: 1
id: 5c.6
title: The old STM does not report CS at the border
purpose: >-
  STM X ignores the conditional order to CS. After 10 s the on-board must order it to FA, tell the driver and order STM
  Y to DA. STM Y must report that in time.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5c.6, page 139
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (DA to FA, HS to DA)
    - SUBSET-035 10.3.2.4 (E16, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.14.1.1
    - SUBSET-035 13.2.1.2
  provokes: [state-report-timeout]
  notes:
    - ${note on the objects}
    - where: Initial condition
      printed: The STM has sent no max speed, or a lower one than the speed of the train.
      reading: It has sent none. A lower one would bring the brake at the border, as in 5c.1.
    - ${note on the level request}
    - ${note on the failed STM}
    - ${note on the hidden text}
  start:
    stms:
      X: {state: DA, connections: [dmi, tiu, biu, juridical]}
      Y: {state: HS, connections: [dmi, tiu, biu, juridical]}
    mode: SN
    level: NTC ${X}
    speed: 36
  steps:
    - run: objects
    - step: 1
      text: The train passes the border to level NTC Y
      name: Tcase
      do: [balises: border]
      expect:
        - ${level Y told to X}
        - message: conditional CS order
          time: T1
          text: The on-board orders STM X to CS conditionally
          clause: SUBSET-035 10.3.2.4 (A4b), 10.3.2.7
        - ${level Y told to Y}
    - step: 1a
      text: The driver acknowledges the level
      at: T1 + 2s
      do: [press: ack]
    - step: 2
      text: STM X does not report CS
      at: T1
      expect:
        - message: FA order
          not_before: 10s
          within: 10s + Ts15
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
          time: T2
          text: The on-board orders STM Y to DA
          clause: SUBSET-035 10.3.2.4 (A9)
        - signal: dmi_buttons
          shows: []
          within: 10s + Ts16
          until: END
          text: The button of STM X is gone
          clause: SUBSET-035 13.2.1.2
        - signal: dmi_indicators
          shows: []
          within: 10s + Ts16
          until: END
          text: Its indicator is gone
          clause: SUBSET-035 13.2.1.2
        - signal: dmi_texts
          shows: {without: {text: Ack TRIP!}}
          within: 10s + Ts16
          until: END
          text: Its text is gone
          clause: SUBSET-035 13.2.1.2
        - signal: dmi_supervision
          shows: {absent: true}
          within: 10s + Ts16
          until: END
          text: Its speeds are gone
          clause: SUBSET-035 13.2.1.2
        - signal: dmi_sounds
          shows: []
          within: 10s + Ts16
          until: END
          text: Its sound has stopped
          clause: SUBSET-035 13.2.1.2
        - signal: dmi_status
          shows: {mode: SN, level: "NTC ${Y}"}
          within: 10s + Ts16
          text: The DMI shows SN and level NTC Y
          clause: SUBSET-026 4.7.2
    - step: 2a
      text: The driver acknowledges the failure of STM X
      at: Ttold + 1s
      do: [press: ack]
    - step: 3
      text: STM Y reports DA in time
      at: T2 + 4s
      name: T3
      do: [{send: DA report, stm: Y, alone: true}]
      expect:
        - ${no FA order to Y}
    - step: 4
      text: STM Y reports DA on its other connections
      at: T3 + 1s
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
    mode: unchanged
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (HS to DA)
    - SUBSET-035 9.2.1.2 (9)
    - SUBSET-035 9.3.1.4 c
  variants:
    - - {name: as the new STM, values: {X: 200, next: DA}}
  notes:
    - ${note on the other connections}
    - ${note on the other level}
  start:
    stms: {Y: {state: HS}}
    mode: SN
    level: NTC ${X}
    speed: 36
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
