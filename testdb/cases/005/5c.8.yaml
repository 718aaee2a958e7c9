format: 1
id: 5c.8
title: A national trip runs across the border, and the next STM does not report DA
purpose: >-
  STM X reports a trip before the border and twice after it. The on-board must brake until it reports CS. STM Y then
  ignores the order to DA, so the on-board must order it to FA, brake again and tell the driver.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5c.8, page 158
include: [shared.yaml]
values:
  objects kept until: Tcs
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (DA to CS, HS to DA, HS to FA)
    - SUBSET-035 10.3.2.4 (A4b, A9, D16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (A4b)
    - SUBSET-035 10.3.3.3
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.8
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.13.1.1
    - SUBSET-035 10.14.1.1
    - SUBSET-035 13.2.1.2
  provokes: [state-report-timeout]
  margins:
    - {length: 5s - Ts24, why: The failure must be shown before the driver acknowledges it}
  notes:
    - ${note on the level request}
    - where: The message with the objects
      printed: White on black is meant by attribute 1000000001b, and N_ITER, NID_INDPOS and L_CAPTION have 7 bits.
      reading: The background is dark blue, and the widths are those of SUBSET-058.
    - ${note on the brake}
    - where: End conditions
      printed: The mode is NTC Y, the level is unchanged, and the train stands.
      reading: Mode and level are swapped. The train runs at 18 km/h, and step 9b stops it.
    - ${note on the failed STM}
  start:
    stms:
      X: {state: DA, connections: [dmi, tiu, biu, juridical]}
      Y: {state: HS, connections: [dmi, tiu, biu, juridical]}
    mode: SN
    level: NTC ${X}
    speed: 18
    signals: {emergency_brake: false}
  steps:
    - step: 1
      text: STM X reports a National Trip Procedure
      do: [send: national trip]
    - step: 2
      text: The train passes the border to level NTC Y
      at: T0 + 5s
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
          until: Tcs
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.3
    - step: 2a
      text: The driver acknowledges the level
      at: Torder + 2s
      do: [press: ack]
    - step: 3
      text: STM X reports a National Trip Procedure
      at: T1 + 4s
      name: T2
      do: [send: national trip]
    - step: 4
      text: STM X commands the emergency and the service brake
      at: T2
      do: [send: brake command]
    - step: 5
      text: STM X reports a National Trip Procedure
      at: T2 + 9s
      name: T3
      do: [send: national trip]
    - step: 6
      text: STM X asks for a button, an indicator and a text
      at: T3
      do: [send: trip objects]
      expect:
        - ${button shown}
        - ${indicator shown}
        - ${text shown}
    - step: 7
      text: STM X reports CS in time
      at: T3 + 9s
      name: Tcs
      do: [{send: CS report, alone: true}]
      expect:
        - {message: DA order, stm: Y, time: T4, text: The on-board orders STM Y to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - signal: emergency_brake
          becomes: false
          until: T4 + 4s
          text: The on-board releases the emergency brake
          clause: SUBSET-035 10.3.3.3
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${brake symbol gone}
    - step: 8
      text: STM X reports CS on its other connections
      at: T3 + 10s
      do:
        - {send: CS report, via: biu}
        - {send: CS report, via: tiu}
        - {send: CS report, via: dmi}
        - {send: CS report, via: juridical}
    - step: 9
      text: STM Y does not report DA
      at: T4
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
    - step: 9a
      text: STM Y has been ordered to FA
      at: Tfailed
      expect:
        - signal: emergency_brake
          shows: true
          until: END
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.4
    - step: 9b
      text: The train stops
      at: Tfailed
      do: [{signal: motion, value: {speed: 0, acceleration: 1}}]
    - step: 10
      text: The driver acknowledges the failure
      at: T4 + 10s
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
    connections: {X: "${all unchanged}"}
    mode: unchanged
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the stopped train}
