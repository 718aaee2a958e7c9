# The cases 9a.1.0 to 9f.1.0, which differ only in the state that the STM starts in.
format: 1
include: [shared.yaml]
notes:
  - where: Message 1
    printed: The variable of STM-14 is NID_STMSTATE.
    reading: It is NID_STMSTATEORDER (SUBSET-058 7.2.7). FA is 8 in both.
  - where: End conditions
    printed: The DMI, TIU, BIU and JRU connections, not relevant at the start, are unchanged.
    reading: >-
      Only the STM Control connection is judged. An STM opens the others when it likes and may close them again
      (SUBSET-035 8.2.1.5, 8.3.1.6), so a change there shows no fault.
messages:
  1:
    packets:
      - STM-14: {NID_STMSTATEORDER: FA}
  2:
    via: control
    packets:
      - STM-15: {NID_STMSTATE: FA}
runs:
  order to fail:
    - step: 1
      text: The on-board orders the STM to FA
      do:
        - send: 1
    - step: 2
      text: The STM reports FA
      expect:
        - message: 2
          within: 10s
          text: The STM reports FA to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (16)
values:
  requirements:
    - SUBSET-035 9.2.1.1
    - SUBSET-035 9.2.1.2
    - SUBSET-035 (Baseline 2) 7.3.2.1
    - SUBSET-035 (Baseline 2) 7.3.2.2.1
  end conditions:
    stms: {X: FA}
    connections: {X: {control: unchanged}}
    mode: unchanged
    level: unchanged
    packets: {STM-1: unchanged}
    bench:
      Train state and track adhesion: unchanged
      Train data, additional data and national values: unchanged
      Odometry and reference time: unchanged
      TIU and BIU commands and statuses of the on-board: unchanged
      Version number of the on-board: unchanged
