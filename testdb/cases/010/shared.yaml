# What all cases of identity 010 have in common. Model-labelled transcription of SUBSET-074-2-10 3.1.0.
format: 1
messages:
  11:
    packets:
      - STM-14: {NID_STMSTATEORDER: FA}
  12:
    via: control
    packets:
      - STM-15: {NID_STMSTATE: FA}
runs:
  # Each run of one step is a row that several tables have. `with` gives its number, its time and its instants.
  answers in time:
    - step: ${step}
      text: ${text}
      at: ${at}
      do:
        - {send: "${send}", stm: "${stm}"}
      expect:
        - no_message: 11
          stm: ${stm}
          for: 2s + Ts16
          text: The on-board does not order STM ${stm} to FA
          clause: ${clause}
        - no_disconnect: control
          stm: ${stm}
          for: 2s + Ts16
          text: The on-board keeps STM ${stm} connected to the STM Control Function
          clause: ${clause}
  time-out:
    - step: ${step}
      text: ${text}
      at: ${at}
      expect:
        - message: 11
          stm: ${stm}
          not_before: 10s
          within: 10s + Ts16
          text: The on-board orders STM ${stm} to FA, and not before 10 s have passed
          clause: ${clause}
values:
  # What a row is about where `with` does not say: the only STM, and no named instant.
  stm: X
  nid: ${X}
  ntc: ${X.name}
  name:
  time:
  bench rows:
    Train state: unchanged
    Cab status: unchanged
  still connected:
    where: End conditions
    printed: Nothing on the STM Control connection.
    reading: Where a step forbids a disconnection, the connection must be open at the end. An earlier one fails too.
  state reports:
    where: Step 1
    printed: STM-15 in each message that the table prints.
    reading: Every other message of the STM must carry it too, on any connection (SUBSET-035 9.3.1.4 b).
  every message has a state report:
    state_reports: every_message
    until: END
    text: Each message of the STM carries its state report
    clause: SUBSET-035 9.3.1.4 b
