# Specific NTC Data Entry with an STM under test. The STM chooses its labels, items, packets and rounds.
format: 1
include: [shared-entry.yaml]
messages:
  # All packets up to the one with Q_FOLLOWING 0 are judged as one request.
  4d:
    packets:
      - STM-15: {NID_STMSTATE: DE}
      - STM-179: ${any legal request}
  4h:
    packets:
      - STM-15: {NID_STMSTATE: "${state}"}
      - STM-179: ${any legal request}
runs:
  STM asks for data at start-up:
    - step: 1
      text: The on-board sends the START flag and the train data
      do:
        - send: 3
      expect:
        - message: 1
          within: Ts7
          text: The STM requests DE
          clause: SUBSET-035 8.3.1.5
        - ${every message has a state report}
    - step: 2
      text: The on-board orders DE
      at: T0 + Ts7
      do:
        - send: 2
      expect:
        - message: 4d
          within: 10s - Ts7
          text: The STM, now in DE, requests ${legal data}
          clause: SUBSET-035 10.7.4.5 a, 15.2.1.1, 15.2.1.4
  STM goes to CS:
    - text: The on-board sends the STOP flag
      at: ${at}
      name: ${name}
      do:
        - send: 7
      expect:
        - message: 8a
          within: Ts8
          text: The STM requests CS
          clause: SUBSET-035 8.4.1.3
    - text: The on-board orders CS
      at: ${order at}
      do:
        - send: 9
      expect:
        - message: 10
          within: 10s
          text: The STM reports CS
          clause: SUBSET-035 9.2.1.2 (4a), 9.3.1.4 c
  STM takes STOP:
    - step: ${step}
      text: The on-board sends the STOP flag
      at: ${at}
      do:
        - send: 7
      expect:
        - no_message: 12
          text: The STM does not report FA
          clause: SUBSET-035 10.7.4.3
        - no_disconnect: control
          text: The STM stays connected to the STM Control Function
          clause: SUBSET-035 10.7.4.3
values:
  any legal request:
    Q_FOLLOWING: 0
    items:
      min_length: 1
      max_length: 15
      each:
        X_CAPTION: {max_length: 20}
        X_VALUE: {max_length: 10}
        choices: {each: {X_VALUE: {max_length: 10}}}
  legal data: 1 to 15 data items, with labels of at most 20 characters and values of at most 10
  the bench's values:
    where: Message 5c
    printed: Any values.
    reading: The bench enters the profile's data_values, or else the STM's own defaults.
  request within the time-out:
    length: 10s - Ts7
    why: the STM must be in DE to send its request, which is due 10 s after the train data
  STM at start-up:
    stms: {X: {state: CO}}
    mode: SB
    train_data: invalid
