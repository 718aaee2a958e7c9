format: 1
id: P.trip.1
title: A National Trip Procedure holds up the change to another national system
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  A tripped STM stays in DA after the conditional order to CS, and repeats its trip at least every 10 s. Meanwhile the
  on-board must brake, and must neither fail that STM nor activate the next. Other outputs have 5 s, as the standard
  sets no time.
onboard:
  requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.3.3.3, SUBSET-035 10.13.1.1]
  start:
    stms:
      Y: {state: DA}
      X: {state: CS, automatic: true}
    mode: SN
    level: NTC ${Y}
    signals: ${no brake}
  steps:
    - step: 1
      text: STM Y reports a National Trip Procedure
      do: [send: national trip]
    - step: 2
      text: The train passes the border to level NTC X
      at: T0 + 1s
      do: [balises: border to level NTC X]
      expect:
        - message: conditional order to CS
          text: The on-board orders STM Y to CS conditionally
          clause: SUBSET-035 10.3.2.7
        - {signal: emergency_brake, becomes: true, until: Tcs, clause: SUBSET-035 10.3.3.3}
        - {no_message: order to FA, until: END, text: STM Y is not ordered to FA, clause: SUBSET-035 10.3.2.4 (F16)}
        - no_message: order to DA
          stm: X
          until: Tcs
          text: STM X is not ordered to DA yet
          clause: SUBSET-035 10.3.2.4 (A9)
    - {step: 3, text: STM Y repeats its trip, at: T0 + 8s, do: [send: national trip]}
    - {step: 4, text: STM Y repeats its trip, at: T0 + 16s, do: [send: national trip]}
    - step: 5
      text: STM Y reports CS
      at: T0 + 24s
      name: Tcs
      do: [send: report of CS]
      expect:
        - {signal: emergency_brake, becomes: false, clause: SUBSET-035 10.3.3.3}
        - {message: order to DA, stm: X, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
  end: {stms: {X: DA, Y: CS}, clause: SUBSET-035 10.3.2.4}
stm:
  requirements: [SUBSET-035 9.2.1.2, SUBSET-035 9.2.1.3, SUBSET-035 10.3.2.4]
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The national system trips the train
      do: [{signal: national, value: {action: trip}}]
      expect:
        - {message: national trip, text: The STM reports its National Trip Procedure, clause: SUBSET-035 9.2.1.3}
    - step: 2
      text: The on-board orders the STM to CS conditionally
      do: [send: conditional order to CS]
      expect:
        - {message: national trip, within: 10s, time: T1, text: The STM repeats it, clause: SUBSET-035 10.3.2.4 (E16)}
        - {no_message: report of CS, until: Tend, text: The STM stays in DA, clause: SUBSET-035 9.2.1.2 (4b)}
    - step: 3
      text: The trip goes on
      at: T1 + 1ms
      expect:
        - {message: national trip, within: 10s, text: The STM repeats it again, clause: SUBSET-035 10.3.2.4 (F16)}
    - step: 4
      text: The National Trip Procedure ends
      name: Tend
      do: [{signal: national, value: {action: trip, on: false}}]
      expect:
        - {message: report of CS, within: 10s, text: The STM reports CS, clause: SUBSET-035 9.2.1.2 (4b)}
  end: {stms: {X: CS}, clause: SUBSET-035 9.2.1.2}
