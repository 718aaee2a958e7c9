format: 1
id: 5c.7
title: A national trip at the border delays the next STM
purpose: >-
  STM X trips the train after the conditional order to CS. The on-board must brake and show its objects until it reports
  CS, and only then order STM Y to DA.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5c.7, page 147
include: [shared.yaml]
values:
  objects kept until: Tcs
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (DA to CS, HS to DA)
    - SUBSET-035 10.3.2.4 (A4b, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (A4b)
    - SUBSET-035 10.3.3.3
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.12.2.1
    - SUBSET-035 10.13.1.1
    - SUBSET-035 13.2.1.2
  notes:
    - ${note on the level request}
    - where: Messages 2 and 7
      printed: The table of message 2 is headed 6. Message 7 has STM-5 too, and its step has not.
      reading: The status has not changed since step 1, so only the order is expected.
    - where: Step 3
      printed: The brakes are applied as the STM commands.
      reading: >-
        The emergency brake is applied since step 2, so only the service brake shows that the command was taken. An
        on-board need not have one: it is judged where the supplier declares service_brake, else recorded only.
    - where: The message with the objects
      printed: White on black is meant by attribute 1000000001b, and N_ITER, NID_INDPOS and L_CAPTION have 7 bits.
      reading: The background is dark blue, and the widths are those of SUBSET-058.
  start:
    stms:
      X: {state: DA, connections: [dmi, tiu, biu, juridical]}
      Y: {state: HS, connections: [dmi, tiu, biu, juridical]}
    mode: SN
    level: NTC ${X}
    speed: 36
    signals: {emergency_brake: false}
  steps:
    - step: 1
      text: The train passes the border to level NTC Y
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
      text: STM X reports a National Trip Procedure
      at: T1 + 9s
      name: T2
      do: [send: national trip]
      expect:
        - signal: emergency_brake
          becomes: true
          until: Tcs
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.3
    - step: 3
      text: STM X commands the emergency and the service brake
      at: T2
      do: [send: brake command]
      expect:
        - {signal: emergency_brake, shows: true, text: The emergency brake is applied, clause: SUBSET-035 5.2.5}
        - signal: service_brake
          becomes: true
          until: Tcs
          option: service_brake
          text: The on-board applies the service brake
          clause: SUBSET-035 5.2.5, 5.3.1.1
    - step: 4
      text: STM X asks for a button, an indicator and a text
      at: T2 + 1s
      do: [send: trip objects]
      expect:
        - ${button shown}
        - ${indicator shown}
        - ${text shown}
    - step: 5
      text: STM X reports CS in time
      at: T2 + 9s
      name: Tcs
      do: [{send: CS report, alone: true}]
      expect:
        - signal: emergency_brake
          becomes: false
          until: END
          text: The on-board releases the emergency brake
          clause: SUBSET-035 10.3.3.3
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${brake symbol gone}
    - step: 6
      text: STM X reports CS on its other connections
      at: T2 + 10s
      do:
        - {send: CS report, via: biu}
        - {send: CS report, via: tiu}
        - {send: CS report, via: dmi}
        - {send: CS report, via: juridical}
    - step: 7
      text: STM X has reported CS
      at: Tcs
      expect:
        - {message: DA order, stm: Y, time: T3, text: The on-board orders STM Y to DA, clause: SUBSET-035 10.3.2.4 (A9)}
    - step: 8
      text: STM Y reports DA in time
      at: T3 + 3s
      name: T4
      do: [{send: DA report, stm: Y, alone: true}]
      expect:
        - ${no FA order to Y}
    - step: 9
      text: STM Y reports DA on its other connections
      at: T4 + 1s
      do:
        - {send: DA report, stm: Y, via: biu}
        - {send: DA report, stm: Y, via: tiu}
        - {send: DA report, stm: Y, via: dmi}
        - {send: DA report, stm: Y, via: juridical}
      expect:
        - ${no FA order to Y}
  end:
    stms: {X: CS, Y: DA}
    connections: {X: "${all unchanged}", Y: "${all unchanged}"}
    mode: unchanged
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
