format: 1
id: 3f.1
title: The driver selects level NTC, and its STM goes from CS to DA
purpose: >-
  At standstill in FS the driver selects level NTC X. The on-board must order its STM to DA, and the STM must report
  that state in time.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3f.1, page 187
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (A9)
    - SUBSET-035 10.3.2.4 (A9)
    - SUBSET-035 10.3.2.6
  notes:
    - where: End conditions
      printed: STMs X1 and Y are unchanged.
      reading: The case has no such STMs. Its one STM, X0, is called X here.
    - ${note on the order}
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
  steps:
    - step: 1
      text: The driver selects level NTC X
      do: [press: "level:NTC ${X}"]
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
    bench: ${standing}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (9)
    - SUBSET-035 9.2.1.2 (9)
    - SUBSET-035 9.3.1.4 c
  notes:
    - where: Message S1
      printed: STM-15 has NID_STMSTATEORDER.
      reading: Its variable is NID_STMSTATE. DA is 7 in both.
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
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
