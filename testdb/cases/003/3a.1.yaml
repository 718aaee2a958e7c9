format: 1
id: 3a.1
title: An announcement of level NTC brings its STM to HS
purpose: >-
  Level NTC X is announced while no STM is in HS. The on-board must order STM X to HS, and the STM must report that
  state in time.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3a.1, page 22
include: [shared.yaml]
values:
  distance: 230
onboard:
  requirements:
    - SUBSET-035 10.1.1.3
    - SUBSET-035 10.2.1.2 a
    - SUBSET-035 10.3.2.2 (A6)
    - SUBSET-035 10.3.2.4 (A6)
    - SUBSET-035 10.3.2.6
  notes:
    - ${note on the distance}
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The train passes the announcement of level NTC X
      do: [balises: announcement]
      expect:
        - {message: HS order, time: T1, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: STM X reports HS
      at: T1 + 5s
      do: [send: HS report]
      expect:
        - ${no FA order}
    - step: 3
      text: The driver acknowledges the level
      at: T1 + 7s
      do: [press: ack]
      expect:
        - ${no FA order}
  end:
    stms: {X: HS}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: ${moving}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (6)
    - SUBSET-035 9.2.1.2 (6)
    - SUBSET-035 9.3.1.4 c
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The on-board orders the STM to HS
      do: [send: HS order]
      expect:
        - {message: HS report, within: 10s, text: The STM reports HS, clause: SUBSET-035 9.2.1.2 (6)}
  end:
    stms: {X: HS}
    mode: FS
    level: L1
    bench: ${the on-board's side}
