format: 1
id: 5a.5
title: In SL, neither STM follows its order after a second announcement
purpose: >-
  STM Z is in HS when level NTC Y is announced, and ignores the order to CS. STM Y then ignores the order to HS. The
  on-board must order each to FA after 10 s.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5a.5, page 42
include: [shared.yaml]
values:
  mode: SL
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 a
    - SUBSET-035 10.3.2.2 (HS to CS, CS to HS, HS to FA, CS to FA)
    - SUBSET-035 10.3.2.4 (A6, C4a, C16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (C4a)
  provokes: [state-report-timeout]
  notes:
    - ${note on the old STM}
    - where: Step 4
      printed: Its description names STM(3).
      reading: It is STM(2), as the output and message 4 have it.
  start:
    stms: {X: {state: DA}, Y: {state: CS}, Z: {state: HS}}
    mode: SL
    level: NTC ${X}
    speed: 36
    cab: none
    inputs: {direction: neutral}
    look_up: {"${Y}": [Y]}
  steps:
    - step: 1
      text: The train passes the announcement of level NTC Y
      do: [balises: announcement]
      expect:
        - message: CS order
          stm: Z
          time: T1
          text: The on-board orders STM Z to CS
          clause: SUBSET-035 10.3.2.4 (C4a), 10.3.2.7
    - step: 3
      text: STM Z does not report CS
      at: T1
      expect:
        - message: FA order
          stm: Z
          not_before: 10s
          within: 10s + Ts15
          text: The on-board orders STM Z to FA
          clause: SUBSET-035 10.3.2.4 (C16)
        - message: HS order
          stm: Y
          not_before: 10s
          within: 10s + Ts5
          time: T2
          text: The on-board orders STM Y to HS
          clause: SUBSET-035 10.3.2.4 (A6)
    - step: 4
      text: STM Y does not report HS
      at: T2
      expect:
        - message: FA order
          stm: Y
          not_before: 10s
          within: 10s + Ts17
          text: The on-board orders STM Y to FA
          clause: SUBSET-035 10.3.2.4 (C16)
  end:
    stms: {X: unchanged, Y: FA, Z: FA}
    mode: unchanged
    level: unchanged
    signals: {train_data: unchanged}
    bench: ${the train}
