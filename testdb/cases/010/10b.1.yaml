format: 1
id: 10b.1
title: Data entry in a mission, with three requests and a train movement
purpose: >-
  The train stands during a mission, and the driver validates the train data again. The on-board must brake when the
  train moves, and then take the driver through three requests. An STM must ask for its data, end the entry and keep its
  state.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10b.1, page 79
include: [shared-mission.yaml, shared-4e-4f.yaml, shared-4c-4g.yaml, shared-movement.yaml, shared-stm.yaml]
onboard:
  requirements:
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
  variants: ${each state}
  margins:
    - ${brake while the train moves}
  start:
    stms:
      X: {state: "${state}", needs_data: true, entry_title: "${title}", fields: "${configured fields}"}
    mode: ${mode}
    level: ${level}
    train_data: valid
    signals: {brake: false}
  steps:
    - {run: train data, with: {time: T1}}
    - {run: request, with: {step: 2, at: T1 + 8s, send: 4f}}
    - {run: train moves, with: {at: T1 + 8s + Ts2, moves: T2, stands: T3, acknowledged: T4}}  # steps 3 to 6
    - {run: driver selects, with: {step: 7, name: T5, at: T4 + Ts9}}
    - {run: driver enters, with: {step: 8, at: T5 + 5s, time: T6}}
    - {run: request again, with: {step: 9, at: T6 + 8s, send: 4f}}
    - {run: driver enters again, with: {step: 10, at: T6 + 8s + Ts4, time: T7}}
    - {run: request for other data, with: {step: 11, at: T7 + 8s, send: 4g}}
    - {run: driver enters other data, with: {step: 12, at: T7 + 8s + Ts4, time: T8}}
    - {run: end of entry, with: {step: 13, at: T8 + 8s, send: 6b}}
  end: ${all unchanged}
stm:
  requirements:
    - SUBSET-035 9.3.1.4 b
    - SUBSET-035 10.7.3.6
    - SUBSET-035 10.7.4.5 a
    - SUBSET-035 10.7.4.8 a, b
    - SUBSET-035 15.2.1.1
    - SUBSET-035 15.2.1.2
    - SUBSET-035 15.2.1.4 a, b
  applies: {needs_data: true}
  notes:
    - ${state reports}
    - ${still connected}
    - where: Step 3
      printed: The input is on the DMI.
      reading: It is a message, so on PROF.
    - where: Step 4
      printed: Steps 2 and 3 may repeat.
      reading: The repeats are steps 4 and 4a, so that the first request cannot be left out.
    - ${the bench's values}
  variants: ${each state}
  start: ${STM in mission}
  steps:
    - step: 1
      text: The on-board sends the START flag and the train data
      do:
        - send: 3
      expect:
        - ${every message has a state report}
    - step: 2
      text: The STM asks for its data
      expect:
        - message: 4h
          within: 10s
          time: T1
          text: The STM requests ${legal data}
          clause: SUBSET-035 10.7.4.5 a, 15.2.1.1, 15.2.1.4
    - step: 3
      text: The on-board sends the values
      at: T1 + 1s
      do:
        - answer: data_request
    - step: 4
      text: The STM may ask again, any number of times
      repeat_until: 5
      expect:
        - message: 4h
          within: 10s
          time: T1a
          text: The STM requests ${legal data}
          clause: SUBSET-035 10.7.4.8 b, 15.2.1.1, 15.2.1.4
    - step: 4a
      text: The on-board sends the values
      at: T1a + 1s
      do:
        - answer: data_request
    - step: 5
      text: The STM has all its data
      expect:
        - message: 6b
          within: 10s
          time: T2
          text: The STM sends the End of Specific NTC Data Entry
          clause: SUBSET-035 10.7.4.8 a
    - {run: STM takes STOP, with: {step: 6, at: T2 + 1s}}
  end: ${STM unchanged}
