format: 1
id: P.state.7
title: An STM with no trip follows the conditional order to CS
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: The condition is met at once, so the STM must report CS within the 10 s of the standard.
stm:
  requirements: [SUBSET-035 9.2.1.2, SUBSET-035 10.3.2.4]
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The on-board orders the STM to CS conditionally
      do: [send: conditional order to CS]
      expect:
        - {message: report of CS, within: 10s, text: The STM reports CS, clause: SUBSET-035 9.2.1.2 (4b)}
  end: {stms: {X: CS}, clause: SUBSET-035 9.2.1.2}
