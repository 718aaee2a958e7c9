format: 1
id: P.state.9
title: An STM that finds a failure of its own reports FA
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The on-board brakes only if it learns of the failure, so an STM that can report FA must do so. The standard sets no
  time, so the report has 5 s.
stm:
  requirements: [SUBSET-035 9.2.1.2, SUBSET-035 9.3.1.4]
  applies: {reports_failure: true}
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The STM finds that it cannot work any more
      do: [{signal: national, value: {action: fail}}]
      expect:
        - {message: report of FA, text: The STM reports FA, clause: SUBSET-035 9.2.1.2 (17)}
  end: {stms: {X: FA}, clause: SUBSET-035 9.2.1.2}
