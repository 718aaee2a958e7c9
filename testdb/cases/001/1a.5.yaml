format: 1
id: 1a.5
title: An STM that ignores the DA order in NL is ordered to FA
purpose: >-
  The driver chooses Non-Leading and then level NTC X, which is not in the look-up table. STM X does not report DA.
  After 5 s the on-board must order it to FA, tell the driver and record that.
origin: unisig
identity: "001"
source: SUBSET-074-2-1 3.1.0, test case 1a.5, page 43
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.1.1.1
    - SUBSET-035 10.1.1.2
    - SUBSET-035 10.1.1.3
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (CS to DA, CS to FA)
    - SUBSET-035 10.3.2.4 (A9, D16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.5.1.1 a
  provokes: [state-report-timeout]
  notes:
    - ${note on the level list}
    - where: Message 1
      printed: The mode is SN.
      reading: It is NL, as in message 2 and the end conditions.
    - ${note on the time-out}
    - where: Step 3
      printed: The record has Ts12 and the closing Ts13, which the table of delays lacks.
      reading: Both count from the end of the 5 s, like Ts10.
    - where: Step 3
      printed: The STM Control connection is closed.
      reading: >-
        SUBSET-035 does not ask the on-board to close it. That is judged where the supplier declares closes_failed_stm,
        else recorded only.
      open: true
    - ${note on the closed connections}
  start:
    stms: {X: {state: CS}}
    inputs: {non_leading: true}
  steps:
    - step: 1
      text: The driver selects Non-Leading
      do: [press: non_leading]
      expect:
        - {message: NL in level 1, within: Ts4, text: The on-board reports NL, clause: SUBSET-035 10.5.1.1 a}
    - step: 2
      text: The driver selects level NTC X
      at: T0 + 3s
      do: [press: "level:NTC ${X}"]
      expect:
        - ${list closed in 5 s}
        - {message: NL in level NTC, within: Ts3, text: The on-board reports the level, clause: SUBSET-035 10.5.1.1 a}
        - message: DA order
          within: Ts3
          time: T1
          text: It orders STM X to DA
          clause: SUBSET-035 10.3.2.4 (A9)
    - step: 3
      text: STM X does not answer
      at: T1
      expect:
        - ${FA order after 5 s}
        - ${failure shown}
        - signal: jru
          shows:
            one_of:
              - {event: packet, nid_stm: "${X}", packet: 14, state: FA}
              - {event: status, nid_stm: "${X}", shown: {contains: [failed]}}
          within: 5s + Ts12
          text: The recorder has the failure of STM X
          clause: SUBSET-027 4.2.4.14
        - disconnects: control
          option: closes_failed_stm
          not_before: 5s
          within: 5s + Ts13
          text: The on-board closes STM Control
          clause: SUBSET-074-2-1
  end:
    stms: {X: FA}
    mode: NL
    level: NTC ${X}
    signals: {train_data: unchanged}
    bench: {Train state: standstill, Further connections: closed, NTC isolation: not isolated}
