format: 1
id: 3a.5
title: A transition without announcement brings the STM from CS to DA
purpose: >-
  The train passes a border to level NTC X that was not announced. The on-board must order STM X straight to DA, and the
  STM must report that state in time.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3a.5, page 47
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (A9)
    - SUBSET-035 10.3.2.4 (A9)
    - SUBSET-035 10.3.2.6
  notes:
    - ${note on the order}
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The train passes the border to level NTC X
      do: [balises: border]
      expect:
        - {message: DA order, time: T1, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - ${SN reported}
    - step: 2
      text: STM X reports DA
      at: T1 + 3s
      do: [send: DA report]
      expect:
        - ${no FA order}
  end:
    stms: {X: DA}
    mode: SN
    level: NTC ${X}
    signals: {train_data: unchanged}
    bench: ${moving}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (9)
    - SUBSET-035 9.2.1.2 (9)
    - SUBSET-035 9.3.1.4 c
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The on-board orders the STM to DA and reports SN in its level
      do: [send: DA order and SN]
      expect:
        - {message: DA report, within: 5s, text: The STM reports DA, clause: SUBSET-035 9.2.1.2 (9)}
  end:
    stms: {X: DA}
    mode: SN
    level: NTC ${X}
    bench: ${the on-board's side}
