format: 1
id: 12c.1
title: Shunting takes an STM from HS to CS
purpose: >-
  After the announcement of level NTC X the driver stops the train and selects Shunting. The on-board must order STM X
  from HS to CS, and the STM must report that in time.
origin: unisig
identity: "012"
source: SUBSET-074-2-12 3.1.0, test case 12c.1, page 36
include: [shared.yaml]
messages:
  CS order and SH: {packets: [STM-14: {NID_STMSTATEORDER: U-CS}, STM-5: {M_LEVEL: L1, M_MODESTM: SH}]}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (HS to CS)
    - SUBSET-035 10.3.2.4 (I4a)
    - SUBSET-035 10.3.2.7
  notes:
    - ${note on the mode}
    - ${note on the train data}
    - ${note on the brake status}
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 18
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
    - step: 3-4
      text: The driver brakes, and the train slows at 1 m/s² to a standstill
      at: T2 + 5s
      name: T3
      do: [{signal: motion, value: {speed: 0, acceleration: 1}}]
    - step: 5
      text: The driver selects Shunting
      at: T3 + 7s
      do: [press: shunting]
      expect:
        - message: CS order and SH
          within: Ts2
          time: T5
          text: The on-board reports SH and orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (I4a), 10.3.2.7, 10.5.1.1 a
    - step: 6
      text: STM X reports CS in time
      at: T5 + 3s
      do: [send: CS report]
      expect:
        - {no_message: FA order, for: 10s, text: STM X is not ordered to FA, clause: SUBSET-035 10.3.2.4 (C16)}
  end:
    stms: {X: CS}
    mode: SH
    level: L1
    signals:
      train_data: revalidate
      train_commands: ${switch closed}
      emergency_brake: unchanged
      service_brake: unchanged
    bench: ${the stopped train}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (HS to CS)
    - SUBSET-035 9.2.1.2 (4a)
  notes:
    - ${note on the stop}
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
    - step: 4
      text: The on-board reports SH and orders the STM to CS
      at: T1 + 11s
      do: [send: CS order and SH]
      expect:
        - {message: CS report, within: 10s, text: The STM reports CS, clause: SUBSET-035 9.2.1.2 (4a)}
  end:
    stms: {X: CS}
    mode: SH
    level: L1
    bench: ${the on-board's side}
