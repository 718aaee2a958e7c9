format: 1
id: 10a.1
title: Data entry at start-up, with three requests
purpose: >-
  One STM goes from CO through DE to CS and always answers in time. The on-board must take the driver through two equal
  requests in two packets each and one for fifteen items, and send what was entered. An STM must ask for its data, end
  the entry and go to CS.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10a.1, page 16
include: [shared-4a-4b.yaml, shared-4c-4g.yaml, shared-stm.yaml]
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CO to DE, DE to CS)
    - SUBSET-035 10.3.2.4 (A3, A4a)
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
  start: ${configured start-up}
  steps:
    - run: steps 1 to 8 of 10a.1
    - {run: driver enters again, with: {step: 9, at: T5 + Ts4, time: T6}}
    - {run: request for other data, with: {step: 10, name: T7, at: T6 + 8s, send: 4c}}
    - {run: driver enters other data, with: {step: 11, at: T7 + Ts4, time: T8}}
    - {run: end of entry, with: {step: 12, name: T9, at: T8 + 8s, send: 6a}}
    - {run: requests CS, with: {step: 13, at: T9 + Ts5, send: 8a, time: T10}}
    - {run: reports CS, with: {step: 14, at: T10 + 8s}}
  end:
    stms: {X: CS}
    connections: {X: {control: open}}
    mode: unchanged
    signals: {train_data: valid}
    bench: ${bench rows}
stm:
  requirements:
    - SUBSET-035 8.4.1.3
    - SUBSET-035 9.2.1.1 (CO to DE, DE to CS)
    - SUBSET-035 9.2.1.2 (3, 4a)
    - SUBSET-035 9.3.1.4 b, c
    - SUBSET-035 10.7.3.6
    - SUBSET-035 10.7.4.5 a
    - SUBSET-035 10.7.4.8 a, b
    - SUBSET-035 15.2.1.1
    - SUBSET-035 15.2.1.2
    - SUBSET-035 15.2.1.4 a, b
  applies: {needs_data: true}
  notes:
    - ${state reports}
    - ${the bench's values}
    - where: Step 7
      printed: The STM requests CS after the STOP flag.
      reading: >-
        As printed. The entry is still going on until that flag ends it (SUBSET-035 10.7.4.3, Annex B), so a request
        that came with the STM's own End does no harm, but does not stand for this one.
  margins:
    - ${request within the time-out}
  start: ${STM at start-up}
  steps:
    - run: STM asks for data at start-up
    - step: 3
      text: The on-board sends the values
      at: T0 + 10s
      do:
        - answer: data_request
    - step: 4
      text: The STM may ask again, any number of times
      repeat_until: 6
      expect:
        - message: 4d
          within: 10s
          time: T2
          text: The STM requests ${legal data}
          clause: SUBSET-035 10.7.4.8 b, 15.2.1.1, 15.2.1.4
    - step: 5
      text: The on-board sends the values
      at: T2 + 1s
      do:
        - answer: data_request
    - step: 6
      text: The STM has all its data
      expect:
        - message: 6a
          within: 10s
          time: T3
          text: The STM sends the End of Specific NTC Data Entry
          clause: SUBSET-035 10.7.4.8 a
    - {run: STM goes to CS, with: {at: T3 + 1s, order at: T3 + 1s + Ts8}}  # steps 7 and 8
  end:
    stms: {X: CS}
    mode: unchanged
    bench: {Train state: unchanged, Train data: valid, Cab status: unchanged}
