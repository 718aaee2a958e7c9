format: 1
id: 3d.2
title: After its STM is isolated, a level that the driver selects gets the next one
purpose: >-
  A telegram of version 1.0 announces level NTC X0, and STM X0 goes to HS. The driver closes the desk, which ends that
  association, and X0 is isolated. When the driver then selects the level, the on-board must order STM X1 to HS.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3d.2, page 157
include: [shared.yaml]
values:
  NTC: ${X0}
messages:
  SB: {packets: [STM-5: {M_LEVEL: L1, M_MODESTM: SB}]}
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 a, c
    - SUBSET-035 10.2.1.3
    - SUBSET-035 10.3.2.2 (A6, B6, H4a)
    - SUBSET-035 10.3.2.4 (A6, B6, H4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (H4a)
    - SUBSET-026 5.10.2.4.1 b
  notes:
    - where: Step 3
      printed: At T0 + 20s the train slows down and reaches standstill.
      reading: It begins to slow then, at 1 m/s², and stands 50 m before the border when the desk is closed.
    - where: Messages EC2 and EC3
      printed: They have an NID_NTC in level 1.
      reading: It is sent only in level NTC (SUBSET-058 7.2.3).
    - where: Step 5
      printed: The STM closes all its connections.
      reading: It does so finally. Either way X0 is no longer available.
      open: true
    - where: Message EC4
      printed: NID_STM is that of X0.
      reading: It goes to X1, as step 6 has it.
    - where: Step 7
      printed: X1 reports HS at T0 + 46s.
      reading: It waits for the order, since the driver's touches take time.
    - where: End conditions
      printed: The mode is SN, and the train data are unchanged.
      reading: >-
        No step leaves SB, which diagram D and the state HS also have. Entering SB leaves the train data to be
        revalidated (SUBSET-026 4.10).
  start:
    stms:
      X0: {state: CS}
      X1: {state: CS}
      Y: {state: NP}
    mode: FS
    level: L1
    speed: 36
    look_up: {"${X0}": [X0, X1], "${Y}": [Y]}
  steps:
    - step: 1
      text: The train passes the announcement of level NTC X0
      do: [balises: announcement in version 1.0]
      expect:
        - {message: HS order, text: The on-board orders STM X0 to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: STM X0 reports HS
      at: T0 + 8s
      do: [send: HS report]
    - step: 3
      text: The driver stops the train
      at: T0 + 20s
      do: [{signal: motion, value: {speed: 0, acceleration: 1}}]
    - step: 4
      text: The driver closes the desk
      at: T0 + 30s
      do: [{signal: cab, value: none}]
      expect:
        - message: CS order and SB
          text: The on-board orders STM X0 to CS and reports SB
          clause: SUBSET-035 10.3.2.4 (H4a), 10.3.2.7
        - {message: SB, stm: X1, text: The on-board reports SB to STM X1, clause: SUBSET-035 10.5.1.1 a}
    - step: 5
      text: STM X0 closes its connection and is isolated
      at: T0 + 36s
      do: [{disconnect: control, final: true}, {signal: isolation, value: ["${X0}"]}]
    - step: 6
      text: The driver opens the desk and selects level NTC X0
      at: T0 + 40s
      do: [{signal: cab, value: A}, press: "level:NTC ${X0}"]
      expect:
        - message: HS order
          stm: X1
          time: T1
          text: The on-board orders STM X1 to HS
          clause: SUBSET-035 10.2.1.2 c, 10.3.2.4 (B6)
    - step: 7
      text: STM X1 reports HS
      at: max(T0 + 46s, T1 + 1s)
      do: [{send: HS report, stm: X1}]
      expect:
        - {no_message: FA order, stm: X1, text: STM X1 is not ordered to FA, clause: SUBSET-035 10.3.2.4}
  end:
    stms: {X1: HS, Y: unchanged}
    mode: SB
    level: NTC ${X0}
    signals: {train_data: revalidate}
    bench: {Direction controller: forward, Cab: A, NTC isolation: X0}
