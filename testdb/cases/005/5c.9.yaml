format: 1
id: 5c.9
title: The old STM falls silent in a national trip at the border
purpose: >-
  STM X reports a trip before the border, and then nothing. The on-board must brake, order it to FA after 10 s and STM Y
  to DA, and release the brake only at standstill.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5c.9, page 169
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (DA to FA, HS to DA)
    - SUBSET-035 10.3.2.4 (F16, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.3.3
    - SUBSET-035 10.3.3.6 c
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.13.1.1
    - SUBSET-035 10.14.1.1
    - SUBSET-035 13.2.1.2
  provokes: [state-report-timeout]
  notes:
    - ${note on the objects}
    - where: Header
      printed: STM(2) goes from CS to DA.
      reading: It starts in HS, as the starting conditions say.
    - ${note on the level request}
    - where: Step 3
      printed: The time-out counts from T1, the border.
      reading: It counts from the conditional order, as the table of delays has it.
    - ${note on late deletion}
    - ${note on the hidden text}
    - where: Step 6
      printed: At T1 + 20 s the train slows at 0.5 m/s² and stands within 10 s.
      reading: >-
        From 36 km/h that takes 20 s. So step 2b begins to slow at the order, and the train stands 20 s later. The brake
        must hold until 1 s before that.
      open: true
    - ${note on the failed STM}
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
      text: STM X reports a National Trip Procedure
      name: Tcase
      do: [send: national trip]
    - step: 2
      text: The train passes the border to level NTC Y
      at: Tcase + 5s
      name: T1
      do: [balises: border]
      expect:
        - ${level Y told to X}
        - message: conditional CS order
          time: Torder
          text: The on-board orders STM X to CS conditionally
          clause: SUBSET-035 10.3.2.4 (A4b), 10.3.2.7
        - ${level Y told to Y}
        - signal: emergency_brake
          becomes: true
          until: Torder + 19s
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.3
    - step: 2a
      text: The driver acknowledges the level
      at: Torder + 2s
      do: [press: ack]
    - step: 2b
      text: The train slows at 0.5 m/s²
      at: Torder
      do: [{signal: motion, value: {speed: 0, acceleration: 0.5}}]
    - step: 3
      text: STM X reports neither CS nor its trip
      at: Torder
      expect:
        - message: FA order
          not_before: 10s
          within: 10s + Ts15
          time: Tout
          text: The on-board orders STM X to FA
          clause: SUBSET-035 10.3.2.4 (F16)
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
    - step: 3a
      text: STM X has been ordered to FA
      at: Tout
      expect:
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${supervision gone}
        - ${sound stopped}
        - ${level Y shown}
    - step: 3b
      text: The driver acknowledges the failure of STM X
      at: Ttold + 1s
      do: [press: ack]
    - step: 4
      text: STM Y reports DA in time
      at: T2 + 4s
      do: [{send: DA report, stm: Y, alone: true}]
      expect:
        - ${no FA order to Y}
    - step: 5
      text: STM Y reports DA on its other connections
      at: T2 + 5s
      do:
        - {send: DA report, stm: Y, via: biu}
        - {send: DA report, stm: Y, via: tiu}
        - {send: DA report, stm: Y, via: dmi}
        - {send: DA report, stm: Y, via: juridical}
      expect:
        - ${no FA order to Y}
    - step: 6
      text: The train comes to a standstill within 1 s
      at: Torder + 19s
      expect:
        - {signal: dmi_speed, shows: 0, within: 1s + 10s, text: The speed is 0, clause: SUBSET-026 4.7.2}
        - signal: emergency_brake
          becomes: false
          within: 1s + 10s
          until: END
          text: The on-board releases the emergency brake
          clause: SUBSET-035 10.3.3.3
  end:
    stms: {X: FA, Y: DA}
    connections: {Y: "${all unchanged}"}
    mode: unchanged
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the stopped train}
