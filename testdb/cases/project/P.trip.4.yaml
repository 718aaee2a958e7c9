format: 1
id: P.trip.4
title: The unconditional order to CS ends a National Trip Procedure
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: Only the conditional order waits for the end of a trip. The STM must report CS within the 10 s of the standard.
stm:
  requirements: [SUBSET-035 9.2.1.2, SUBSET-035 10.3.2.4]
  applies: {national_trip: true}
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
      text: The on-board orders the STM to CS unconditionally
      do: [send: order to CS]
      expect:
        - {message: report of CS, within: 10s, text: The STM reports CS, clause: SUBSET-035 9.2.1.2 (4a)}
  end: {stms: {X: CS}, clause: SUBSET-035 9.2.1.2}
