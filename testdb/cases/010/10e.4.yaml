format: 1
id: 10e.4
title: >-
  Data entry at start-up for two STMs: one needs no data and does not report CS
purpose: >-
  STM X1 ends its entry at once and later ignores the order to CS. The on-board must order it to FA, while X2 goes
  through three requests and on to CS.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10e.4, page 170
include: [shared-two-stms.yaml]
notes:
  - where: Header
    printed: The simulated STM has declared a need for data in PO.
    reading: That is X2. X1 needs no data, and has declared so.
  - where: Messages 6c and 8b
    printed: NID_STMSTATE is 3, with the comment CO.
    reading: >-
      CO is 2, and the bench sends that. SUBSET-058 7.2.17 does not allow STM-179 in CO. The bench sends it all the
      same, as SUBSET-035 10.7.4.5 b asks, and the monitor remarks on it.
messages:
  6c:
    packets:
      - STM-15: {NID_STMSTATE: CO}
      - STM-179: {Q_FOLLOWING: 0, items: []}
  8b:
    packets:
      - STM-15: {NID_STMSTATE: CO}
      - STM-13: {NID_STMSTATEREQUEST: CS}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CO to DE, DE to CS, DE to FA)
    - SUBSET-035 10.3.2.4 (A3, A4a, C16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7
    - SUBSET-035 10.4.1.7
    - SUBSET-035 10.7.2.1
    - SUBSET-035 10.7.3.8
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
    - ${still connected}
  margins:
    - ${DE order before the first part}
  provokes: [end-of-entry-in-co, state-report-timeout]
  start:
    stms:
      X1: {state: CO, entry_title: "${title}", fields: "${configured fields}"}
      X2: {state: CO, needs_data: true}
    mode: SB
    train_data: invalid
  steps:
    - run: train data to both
    - {run: X1, with: {step: 2, row: end of entry, at: T1 + 1s, send: 6c}}
    - {run: X2, with: {step: 3, row: requests DE, at: T2 + 1s, time: T3}}
    - {run: X2, with: {step: 4, row: first part, at: T3 + 1s, for: T2 - T3 + 7s}}
    - {run: X2, with: {step: 5, row: request, at: T2 + 8s, send: 4b}}
    - {run: X2, with: {step: 6, row: driver selects, name: T4, at: T2 + 8s + Ts2}}
    - {run: X2, with: {step: 7, row: driver enters, at: T4 + 5s, time: T5}}
    - {run: X2, with: {step: 8, row: first part, at: T5 + 7s, for: 1s}}
    - {run: X2, with: {step: 9, row: request again, name: T6, at: T5 + 8s, send: 4b}}
    - {run: X2, with: {step: 10, row: driver enters again, at: T6 + Ts4, time: T7}}
    - {run: X2, with: {step: 11, row: request for other data, name: T8, at: T7 + 8s, send: 4c}}
    - {run: X2, with: {step: 12, row: driver enters other data, at: T8 + Ts4, time: T9}}
    - {run: X2, with: {step: 13, row: end of entry, name: T10, at: T9 + 8s, send: 6a}}
    - {run: X1, with: {step: 14, row: requests CS, at: T10 + Ts5, send: 8b, time: T11}}
    - {run: X1, with: {step: 15, row: does not report CS, at: T11}}
    - {run: X2, with: {step: 16, row: requests CS, at: T11 + 10s + Ts16, send: 8a, time: T12}}
    - {run: X2, with: {step: 17, row: reports CS, at: T12 + 8s}}
  end:
    stms: {X1: FA, X2: CS}
    connections: {X2: {control: open}}
    mode: unchanged
    signals: {train_data: valid}
    bench: ${bench rows}
