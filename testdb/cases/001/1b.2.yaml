format: 1
id: 1b.2
title: An STM that ignores the DA order in Sleeping is ordered to FA
purpose: >-
  With all desks closed and level NTC X stored, the sleeping input comes on. STM X does not report DA. After 5 s the
  on-board must order it to FA.
origin: unisig
identity: "001"
source: SUBSET-074-2-1 3.1.0, test case 1b.2, page 80
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CS to DA, CS to FA)
    - SUBSET-035 10.3.2.4 (A9, D16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.5.1.1 a
  provokes: [state-report-timeout]
  notes:
    - where: Step 2
      printed: The DA order has Ts22 from 0.25 s on, and the time T0.
      reading: >-
        The table of delays counts Ts22 from the report of SL, so the order has Ts21 + Ts22 from the input. Its time is
        T1 here.
    - ${note on the time-out}
    - where: Step 3
      printed: The DMI tells of the failed STM within Ts11.
      reading: >-
        With all desks closed there is no display (SUBSET-026 4.7.2), so that is not judged. 1a.3 and 1a.5 judge the
        message.
      open: true
  start:
    stms: {X: {state: CS}}
    level: NTC ${X}
    cab: none
    train_data: invalid
  steps:
    - step: 1
      text: The sleeping input comes on
      do: [{signal: sleeping, value: true}]
      expect:
        - {message: SL in level NTC, within: Ts21, text: The on-board reports SL, clause: SUBSET-035 10.5.1.1 a}
    - step: 2
      text: The mode is SL
      expect:
        - message: DA order
          within: Ts21 + Ts22
          time: T1
          text: The on-board orders STM X to DA
          clause: SUBSET-035 10.3.2.4 (A9)
    - step: 3
      text: STM X does not answer
      at: T1
      expect:
        - ${FA order after 5 s}
  end:
    stms: {X: FA}
    mode: SL
    level: NTC ${X}
    signals: {train_data: invalid}
    bench: {Train state: standstill, Desk: closed, NTC isolation: not isolated}
