format: 1
id: 5c.5
title: In SN the next STM does not report DA
purpose: >-
  STM X goes to CS at the border, and STM Y ignores the order to DA. After 5 s the on-board must order Y to FA, apply
  the emergency brake and tell the driver.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5c.5, page 130
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.3.2.2 (DA to CS, HS to DA, HS to FA)
    - SUBSET-035 10.3.2.4 (A4b, A9, D16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (A4b)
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
    - where: Initial condition
      printed: The STM has sent no max speed, or a lower one than the speed of the train.
      reading: It has sent none. A lower one would bring the brake at the border, as in 5c.1.
    - ${note on the level request}
    - ${note on early deletion}
    - where: Steps 2 and 5
      printed: The orders to DA and FA are messages 3 and 4.
      reading: They are messages 4 and 5 of the message tables.
    - ${note on Ts2}
    - ${note on idle messages}
    - ${note on the brake}
  start:
    stms:
      X: {state: DA, connections: [dmi, tiu, biu, juridical]}
      Y: {state: HS, connections: [dmi, tiu, biu, juridical]}
    mode: SN
    level: NTC ${X}
    speed: 36
    signals: {emergency_brake: false}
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
        - ${level Y shown}
    - step: 1a
      text: The driver acknowledges the level
      at: T1 + 2s
      do: [press: ack]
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
    mode: unchanged
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (DA to CS)
    - SUBSET-035 9.2.1.2 (4b)
    - SUBSET-035 9.3.1.4 c
  variants:
    - - {name: as the old STM, values: {Y: 200, next: CS}}
  notes:
    - ${note on the other connections}
    - ${note on idle messages}
    - ${note on the other level}
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
    speed: 36
  steps:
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
  end:
    stms: {X: CS}
    mode: unchanged
    level: NTC ${Y}
    bench: ${the on-board's side}
