format: 1
id: 10a.2
title: >-
  Data entry at start-up: the train moves, and the STM does not report CS
purpose: >-
  The train moves during the second of three requests. The on-board must brake, release the brake after the
  acknowledgement and resume the entry. When the STM then ignores the order to CS, it must be ordered to FA.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10a.2, page 48
include: [shared-4e-4f.yaml, shared-4c-4g.yaml, shared-movement.yaml]
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CO to DE, DE to CS, DE to FA)
    - SUBSET-035 10.3.2.4 (A3, A4a, C16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7
    - SUBSET-035 10.4.1.7
    - SUBSET-035 10.7.2.1
    - SUBSET-035 10.7.3.8
    - SUBSET-035 10.7.3.9
    - SUBSET-035 10.7.4.1
    - SUBSET-035 10.7.4.2
    - SUBSET-035 10.7.4.3 a
    - SUBSET-035 10.7.4.6
    - SUBSET-035 10.7.4.7
    - SUBSET-035 10.7.4.9 a, b
    - SUBSET-035 15.2.1.1
    - SUBSET-035 15.2.1.2
    - SUBSET-035 15.2.1.4 a, b
  notes:
    - ${the data window}
  margins:
    - ${DE order before the whole request}
    - ${brake while the train moves}
  provokes: [state-report-timeout]
  start:
    stms: {X: "${configured STM in CO}"}
    mode: SB
    train_data: invalid
    signals: {brake: false}
  steps:
    - {run: train data, with: {time: T1}}
    - {run: requests DE, with: {step: 2, at: T1 + 1s}}
    - {run: request, with: {step: 3, at: T1 + 8s, send: 4e}}
    - {run: driver selects, with: {step: 4, name: T2, at: T1 + 8s + Ts2}}
    - {run: driver enters, with: {step: 5, at: T2 + 5s, time: T3}}
    - {run: request again, with: {step: 6, at: T3 + 1s, send: 4e}}
    - {run: train moves, with: {at: T3 + 1s + Ts4, moves: T4, stands: T5, acknowledged: T6}}  # steps 7 to 10
    - {run: driver selects, with: {step: 11, name: T7, at: T6 + Ts9}}
    - {run: driver enters again, with: {step: 12, at: T7 + 5s, time: T8}}
    - {run: request for other data, with: {step: 13, name: T9, at: T8 + 8s, send: 4c}}
    - {run: driver enters other data, with: {step: 14, at: T9 + Ts4, time: T10}}
    - {run: end of entry, with: {step: 15, name: T11, at: T10 + 8s, send: 6a}}
    - {run: requests CS, with: {step: 16, at: T11 + Ts5, send: 8a, time: T12}}
    - {run: does not report CS, with: {step: 17, at: T12}}
  end:
    stms: {X: FA}
    mode: unchanged
    signals: {train_data: valid}
    bench: ${bench rows}
