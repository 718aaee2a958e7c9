format: 1
id: 3c.2
title: An announcement selects the STM of highest priority
purpose: >-
  The look-up table links STMs X0 and X1 to level NTC X0. When that level is announced, the on-board must order X0 to
  HS, which has the higher priority.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3c.2, page 119
include: [shared.yaml]
values:
  NTC: ${X0}
onboard:
  requirements:
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 a
    - SUBSET-035 10.3.2.2 (A6)
    - SUBSET-035 10.3.2.4 (A6)
    - SUBSET-035 10.3.2.6
    - SUBSET-026 5.10.2.4.1 b
  notes:
    - ${note on the missing report}
  start:
    stms:
      X0: {state: CS}
      X1: {state: CS}
      X2: {state: CS}
      Y: {state: NP}
    mode: FS
    level: L1
    speed: 36
    look_up: {"${X0}": [X0, X1], "${Y}": [Y]}
  steps:
    - step: 1
      text: The train passes the announcement of level NTC X0
      do: [balises: announcement]
      expect:
        - {message: HS order, time: T1, text: The on-board orders STM X0 to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 1a
      text: STM X0 reports HS
      at: T1 + 1s
      do: [{send: HS report, stm: X0}]
    - step: 2
      text: The driver acknowledges the level
      at: T0 + 5s
      do: [press: ack]
      expect:
        - ${no FA order}
  end:
    stms: {X0: HS, X1: CS, X2: CS, Y: NP}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: ${moving}
