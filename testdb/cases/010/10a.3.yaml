format: 1
id: 10a.3
title: >-
  Data entry at start-up: the STM does not report DE
purpose: The STM requests DE and then ignores the order. The on-board must order it to FA.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10a.3, page 58
include: [shared-entry.yaml]
notes:
  - where: Step 3
    printed: The FA order comes 10 s after the DE order (C16).
    reading: >-
      The time-out O16 has run since the train data of step 1, named Td here, and expires about 5 s sooner. So the order
      passes from Td + 10s to the printed limit, T1 + 10s + Ts16.
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CO to DE, CO to FA)
    - SUBSET-035 10.3.2.4 (A3, C16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.4.1.7
    - SUBSET-035 10.7.4.1
    - SUBSET-035 10.7.4.2
  margins:
    - length: 5s - Ts1
      why: the DE order must come before the time-out on the train data ends, 10 s after T0
  provokes: [data-entry-timeout]
  start: ${start-up}
  steps:
    - {run: train data, with: {time: Td}}
    - {run: requests DE, with: {step: 2, at: T0 + 5s, time: T1}}
    - step: 3
      text: STM X does not report DE
      at: Td
      expect:
        - message: 11
          not_before: 10s
          within: T1 - Td + 10s + Ts16
          text: The on-board orders STM X to FA, and not within 10 s of the train data
          clause: SUBSET-035 10.3.2.4 (C16, O16)
  end:
    stms: {X: FA}
    mode: unchanged
    signals: {train_data: valid}
    bench: ${bench rows}
