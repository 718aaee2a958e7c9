format: 1
id: 10a.5
title: >-
  Data entry at start-up: the STM does not answer the second values
purpose: >-
  After two rounds of data entry the STM falls silent. When 10 s have passed, the on-board must send STOP and order it
  to FA.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10a.5, page 67
include: [shared-4a-4b.yaml]
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CO to DE, DE to FA)
    - SUBSET-035 10.3.2.4 (A3, O16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.4.1.7
    - SUBSET-035 10.7.2.1
    - SUBSET-035 10.7.3.8
    - SUBSET-035 10.7.4.1
    - SUBSET-035 10.7.4.2
    - SUBSET-035 10.7.4.3 b
    - SUBSET-035 10.7.4.6
    - SUBSET-035 10.7.4.7
    - SUBSET-035 10.7.4.9 a, b
    - SUBSET-035 15.2.1.1
    - SUBSET-035 15.2.1.2
    - SUBSET-035 15.2.1.4 a, b
  margins:
    - ${DE order before the first part}
  provokes: [data-entry-timeout]
  start: ${configured start-up}
  steps:
    - run: steps 1 to 8 of 10a.1
    - {run: driver enters again, with: {step: 9, at: T5 + Ts4, time: T6}}
    - {run: no answer, with: {step: 10, at: T6}}
  end:
    stms: {X: FA}
    mode: unchanged
    signals: {train_data: valid}
    bench: ${bench rows}
