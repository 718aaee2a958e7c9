format: 1
id: 12c.2
title: Shunting takes an STM from DA to CS
purpose: >-
  The train enters level NTC X, and the driver stops it and selects Shunting. The on-board must order STM X from DA to
  CS, and the STM must report that in time.
origin: unisig
identity: "012"
source: SUBSET-074-2-12 3.1.0, test case 12c.2, page 42
include: [shared.yaml]
messages:
  CS order and SH: {packets: [STM-14: {NID_STMSTATEORDER: U-CS}, STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: SH}]}
values:
  distance: 2500
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (DA to CS)
    - SUBSET-035 10.3.2.4 (I4a)
    - SUBSET-035 10.3.2.7
  notes:
    - ${note on the mode}
    - where: Telegram B3
      printed: The border is 2000 m ahead.
      reading: >-
        At 144 km/h the train would make the transition just before step 3. It is 2500 m ahead, and the border group
        makes the transition where the train then is.
    - where: Step 8
      printed: It is at T7 + 40 s.
      reading: The train needs just that time to stop, so the driver waits 2 s more.
    - where: Message 5
      printed: M_MODE is 4, called SH.
      reading: SH is 3 (SUBSET-058), as in 12c.1.
    - ${note on the train data}
    - ${note on the brake status}
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 144
    max_speed: 160
    signals: ${brakes released}
  steps:
    - step: 1
      text: The train passes the announcement of level NTC X
      do: [balises: announcement]
      expect:
        - {message: HS order, time: T1, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: STM X reports HS
      at: T1 + 3s
      name: T2
      do: [send: HS report]
      expect:
        - ${no FA order}
    - step: 3
      text: The train passes the border to level NTC X
      at: T2 + 47s
      name: T3
      do: [balises: border]
      expect:
        - signal: dmi_status
          becomes: {acknowledge: level}
          within: Ts4
          time: Tasked
          text: The driver is asked to acknowledge the level
          clause: SUBSET-026 5.10.4.1 b
        - message: DA order and SN
          time: T4
          text: The on-board orders STM X to DA and reports SN in its level
          clause: SUBSET-035 10.3.2.4 (A9), 10.5.1.1 a
    - step: 4
      text: The driver acknowledges the level
      at: max(T3 + 3s, Tasked)
      do: [press: ack]
      expect:
        - signal: dmi_status
          becomes: {acknowledge: {absent: true}}
          text: The request is gone
          clause: DMI 3.6.0 5.4.1
    - step: 5
      text: STM X reports DA in time
      at: T4 + 3s
      name: T6
      do: [send: DA report]
      expect:
        - ${no FA order}
    - step: 6-7
      text: The driver brakes, and the train slows at 1 m/s² to a standstill
      at: T6 + 5s
      name: T7
      do: [{signal: motion, value: {speed: 0, acceleration: 1}}]
    - step: 8
      text: The driver selects Shunting
      at: T7 + 42s
      do: [press: shunting]
      expect:
        - message: CS order and SH
          within: Ts2
          time: T9
          text: The on-board reports SH and orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (I4a), 10.3.2.7, 10.5.1.1 a
    - step: 9
      text: STM X reports CS in time
      at: T9 + 3s
      do: [send: CS report]
      expect:
        - {no_message: FA order, for: 10s, text: STM X is not ordered to FA, clause: SUBSET-035 10.3.2.4 (C16)}
  end:
    stms: {X: CS}
    mode: SH
    level: NTC ${X}
    signals:
      train_data: revalidate
      train_commands: ${switch closed}
      emergency_brake: unchanged
      service_brake: unchanged
    bench: ${the stopped train}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (DA to CS)
    - SUBSET-035 9.2.1.2 (4a)
  notes:
    - ${note on the stop}
    - where: Message 5
      printed: M_MODE is 4, called SH.
      reading: SH is 3 (SUBSET-058), as in 12c.1.
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
  steps:
    - step: 1
      text: The on-board orders the STM to HS
      do: [send: HS order]
      expect:
        - {message: HS report, within: 10s, time: T1, text: The STM reports HS, clause: SUBSET-035 9.2.1.2 (6)}
    - step: 1a
      text: The on-board orders the STM to DA and reports SN in its level
      at: T1 + 50s
      do: [send: DA order and SN]
      expect:
        - {message: DA report, within: 5s, time: T3, text: The STM reports DA, clause: SUBSET-035 9.2.1.2 (9)}
    - step: 4
      text: The on-board reports SH and orders the STM to CS
      at: T3 + 5s + 50s
      do: [send: CS order and SH]
      expect:
        - {message: CS report, within: 10s, text: The STM reports CS, clause: SUBSET-035 9.2.1.2 (4a)}
  end:
    stms: {X: CS}
    mode: SH
    level: NTC ${X}
    bench: ${the on-board's side}
