format: 1
id: 3f.2
title: The driver selects level NTC, and its STM does not report DA
purpose: >-
  At standstill in FS the driver selects level NTC X, and the STM ignores the order to DA. After 5 s the on-board must
  order it to FA.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3f.2, page 193
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (A9, D16)
    - SUBSET-035 10.3.2.4 (A9, D16)
    - SUBSET-035 10.3.2.6
  provokes: [state-report-timeout]
  notes:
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
      text: STM X does not report DA
      at: T1
      expect:
        - message: FA order
          not_before: 5s
          within: 5s + 5s
          text: The on-board orders STM X to FA
          clause: SUBSET-035 10.3.2.4 (D16)
  end:
    stms: {X: FA}
    mode: SN
    level: NTC ${X}
    signals: {train_data: unchanged}
    bench: ${standing}
