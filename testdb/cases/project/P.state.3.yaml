format: 1
id: P.state.3
title: The order to DA must be followed within 5 s
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An STM must report DA within 5 s. An on-board must wait that long, then order FA and brake. The standard sets no time
  for the on-board's outputs, so each has 5 s.
onboard:
  requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.4]
  provokes: [state-report-timeout]
  start:
    stms: {X: {state: HS}}
    mode: FS
    signals: ${no brake}
  steps:
    - step: 1
      text: The train passes the border to level NTC X
      do: [balises: border to level NTC X]
      expect:
        - {message: order to DA, time: T1, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
    - step: 2
      text: STM X does not answer
      at: T1
      expect:
        - message: order to FA
          not_before: 5s
          within: 5s + 5s
          text: The on-board orders STM X to FA after the time-out
          clause: SUBSET-035 10.3.2.4 (D16)
        - {signal: emergency_brake, shows: true, within: 5s + 5s, clause: SUBSET-035 10.3.3.4}
  end: {stms: {X: FA}, signals: {emergency_brake: true}, clause: SUBSET-035 10.3.3.4}
stm:
  requirements: [SUBSET-035 9.2.1.1, SUBSET-035 10.3.2.4]
  variants:
    - - {name: from HS, values: {state: HS}}
      - {name: from CS, values: {state: CS}}
  start:
    stms: {X: {state: "${state}"}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The on-board orders the STM to DA
      do: [send: order to DA]
      expect:
        - {message: report of DA, within: 5s, text: The STM reports DA, clause: SUBSET-035 10.3.2.4 (D16)}
  end: {stms: {X: DA}, clause: SUBSET-035 9.2.1.2}
