# The cases 10e: data entry at start-up with two STMs.
format: 1
include: [shared-4a-4b.yaml, shared-4c-4g.yaml]
notes:
  - where: Data entry of STM X2
    printed: The entry is restricted to the configured keyboards and ranges, but the header configures X1 alone.
    reading: >-
      Data 1 to 3 of X2 have the alphanumeric keyboard (SUBSET-035 10.7.3.7), and its window may have any title but
      that of X1. Its message 5a is named 5a of X2 here, since its values differ.
messages:
  5a of X2:
    packets:
      - STM-180:
          items:
            min_length: 5
            max_length: 5
            contains:
              - {NID_DATA: 1, X_VALUE: alpha01234}
              - {NID_DATA: 2, X_VALUE: alpha01234}
              - {NID_DATA: 3, X_VALUE: alpha01234}
              - {NID_DATA: 4, X_VALUE: CHARLEROI}
              - {NID_DATA: 5, X_VALUE: B}
  5a of X2 again:
    packets:
      - STM-180:
          items:
            min_length: 5
            max_length: 5
            contains:
              - {NID_DATA: 1, X_VALUE: alpha01234}
              - {NID_DATA: 2, X_VALUE: alpha01234}
              - {NID_DATA: 3, X_VALUE: alpha01234}
              - {NID_DATA: 4, X_VALUE: TOULOUSE}
              - {NID_DATA: 5, X_VALUE: C}
runs:
  # `run: X1` and `run: X2` play the run that `row` names with that STM.
  X1:
    - run: ${row}
      with: {stm: X1, nid: "${X1}", ntc: "${X1.name}"}
  X2:
    - run: ${row}
      with:
        stm: X2
        nid: ${X2}
        ntc: ${X2.name}
        title: {not: STM Simulator Data Entry}
        titled: with a title of its own
        answer: 5a of X2
        entries:
          - &first {id: 1, keyboard: alphanumeric, value: alpha01234}
          - &second {id: 2, keyboard: alphanumeric, value: alpha01234}
          - &third {id: 3, keyboard: alphanumeric, value: alpha01234}
          - {id: 4, keyboard: dedicated, choices: "${cities}", value: CHARLEROI}
          - {id: 5, keyboard: dedicated, choices: [A, B, C], value: B}
        second answer: 5a of X2 again
        second entries:
          - *first
          - *second
          - *third
          - {id: 4, keyboard: dedicated, choices: "${cities}", value: TOULOUSE}
          - {id: 5, keyboard: dedicated, choices: [A, B, C], value: C}
        trials: >-
          Three items have the alphanumeric keyboard and two the STM's keys, and each value is echoed and shown for
          validation as entered
  train data to both:
    - step: 1
      text: The driver enters and validates the ETCS train data
      do:
        - driver: validate_train_data
      expect:
        - message: 3
          stm: X1
          time: T1
          text: The on-board sends STM X1 the START flag, and then the train data
          clause: SUBSET-035 10.7.4.1, 10.7.4.2
        - message: 3
          stm: X2
          time: T2
          text: The on-board sends STM X2 the START flag, and then the train data
          clause: SUBSET-035 10.7.4.1, 10.7.4.2
  steps 1 to 5 of 10e.1:
    - run: train data to both
    - {run: X1, with: {step: 2, row: requests DE, at: T1 + 1s, time: T3}}
    - {run: X2, with: {step: 3, row: requests DE, at: T2 + 1s, time: T4}}
    - {run: X1, with: {step: 4, row: first part, at: T3 + 1s, for: T1 - T3 + 7s}}
    - {run: X2, with: {step: 5, row: first part, at: T4 + 1s, for: T2 - T4 + 7s}}
  steps 6 and 7 of 10e.1:
    - {run: X1, with: {step: 6, row: request, at: T1 + 8s, send: 4b, button limit: "max(T1, T2) - T1 + Ts2"}}
    - {run: X2, with: {step: 7, row: request, at: T2 + 8s, send: 4b, button limit: "max(T1, T2) - T2 + Ts2"}}
  steps 9 to 17 of 10e.2:
    - {run: X2, with: {step: 9, row: driver enters, at: T5 + 5s, time: T6}}
    - {run: X2, with: {step: 10, row: first part, at: T6 + 1s, for: 7s}}
    - {run: X2, with: {step: 11, row: request again, name: T7, at: T6 + 8s, send: 4b}}
    - {run: X2, with: {step: 12, row: driver enters again, at: T7 + Ts4, time: T8}}
    - {run: X2, with: {step: 13, row: request for other data, name: T9, at: T8 + 8s, send: 4c}}
    - {run: X2, with: {step: 14, row: driver enters other data, at: T9 + Ts4, time: T10}}
    - {run: X2, with: {step: 15, row: end of entry, name: T11, at: T10 + 8s, send: 6a}}
    - {run: X2, with: {step: 16, row: requests CS, at: T11 + Ts5, send: 8a, time: T12}}
    - {run: X2, with: {step: 17, row: reports CS, at: T12 + 8s}}
values:
  two STMs at start-up:
    stms: {X1: "${configured STM in CO}", X2: {state: CO, needs_data: true}}
    mode: SB
    train_data: invalid
  the later request counts:
    where: Steps 6 to 8
    printed: Each button is enabled within Ts2 of its own STM's request.
    reading: >-
      Step S1 of the DMI dialogue keeps the buttons disabled until both STMs have answered. So Ts2 counts from the later
      of the two requests, and the driver waits as long. Where T1 and T2 coincide, these are the printed times.
