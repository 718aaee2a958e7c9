# The cases 10c and 10f: the data view with two STMs.
format: 1
include: [shared-mission.yaml]
notes:
  - where: Starting conditions of the on-board test
    printed: Both STMs are in the state of the variant.
    reading: >-
      Only one STM can be in HS or DA (SUBSET-035 10.3.2.4, A6 and A9). It is the one that times out, or X1 if none
      does. The other is in CS.
  - where: The last step of the on-board test
    printed: The Next button is not displayed.
    reading: A Next button that is shown but disabled passes too, as the DMI specification has it so on a last page.
messages:
  13a: &request
    packets:
      - STM-182: {}
  13b: *request
  14c:
    packets:
      - STM-15: {NID_STMSTATE: "${X2 state}"}
      - STM-183: {Q_FOLLOWING: 0, items: []}
runs:
  data view:
    - step: 1
      text: The driver asks for the data view
      do:
        - press: data_view
      expect:
        - message: 13a
          stm: X1
          within: Ts12
          time: T1
          text: The on-board asks STM X1 for its data view values
          clause: SUBSET-035 10.8.1.2
        - message: 13b
          stm: X2
          within: Ts12
          time: T2
          text: The on-board asks STM X2 for its data view values
          clause: SUBSET-035 10.8.1.2
  X2 has no values:
    - run: answers in time
      with: {text: STM X2 answers that it has no values, send: 14c, stm: X2, clause: SUBSET-035 10.8.1.5}
values:
  two STMs in mission:
    stms: {X1: {state: "${X1 state}"}, X2: {state: "${X2 state}"}}
    mode: ${mode}
    level: ${level}
    train_data: valid
