# A case with an on-board under test: the bench plays STM X. It runs as it is. Change it a step at a time.
format: 1
id: lab.1
title: The on-board brakes when its active STM fails
purpose: Say here what the case shows.

messages:
  failure:
    packets:
      - STM-15: {NID_STMSTATE: FA}

onboard:
  requirements: [SUBSET-035 10.3.3.4]
  start:                                # The bench reaches this state, and checks it.
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
    signals: {emergency_brake: false}
  steps:
    - step: 1
      text: The STM reports its failure
      do:                               # What the bench sends or sets.
        - send: failure
      expect:                           # What the device must do, and by when.
        - signal: emergency_brake
          becomes: true
          within: 5s
          clause: SUBSET-035 10.3.3.4
  end:
    stms: {X: FA}
    signals: {emergency_brake: true}
