format: 1
id: P.brake.8
title: The brake for a failed STM outlasts the acknowledgement and ends with isolation
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The active STM reports FA. The on-board must not answer with an order, and must brake unless the STM is isolated. The
  standard sets no time, so each output has 5 s.
onboard:
  requirements: [SUBSET-035 10.3.2.6.2, SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.6, SUBSET-035 10.14.1.1]
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
    signals: ${no brake}
  steps:
    - step: 1
      text: STM X reports FA
      do: [send: report of FA]
      expect:
        - {signal: emergency_brake, becomes: true, until: Tisolated, clause: SUBSET-035 10.3.3.4}
        - ${failure shown}
        - {no_message: order to FA, text: The on-board sends no order to FA, clause: SUBSET-035 10.3.2.6.2}
    - step: 2
      text: The driver acknowledges the failure
      do: [press: ack]
      expect:
        - {signal: emergency_brake, stays: true, clause: SUBSET-035 10.3.3.6}
    - step: 3
      text: STM X is isolated
      name: Tisolated
      do: [{signal: isolation, value: ["${X}"]}]
      expect:
        - {signal: emergency_brake, becomes: false, for: 6s, clause: SUBSET-035 10.3.3.6 e}
    - step: 4
      text: The isolation ends
      do: [{signal: isolation, value: []}]
      expect:
        - {signal: emergency_brake, becomes: true, clause: SUBSET-035 10.3.3.4}
  end: {stms: {X: FA}, signals: {emergency_brake: true}, odometer: transmitted, clause: SUBSET-035 10.3.3.4}
