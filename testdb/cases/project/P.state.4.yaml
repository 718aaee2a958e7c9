format: 1
id: P.state.4
title: An STM that is not available at its border is ordered to FA
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The train enters the level of an STM that is still in CO. The on-board must fail it and brake. The standard sets no
  time, so each output has 5 s.
onboard:
  requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.4]
  start:
    stms: {X: {state: CO}}
    mode: FS
    signals: ${no brake}
  steps:
    - step: 1
      text: The train passes the border to level NTC X
      do: [balises: border to level NTC X]
      expect:
        - {message: order to FA, text: The on-board orders STM X to FA, clause: SUBSET-035 10.3.2.4 (I16)}
        - {signal: emergency_brake, becomes: true, for: 6s, clause: SUBSET-035 10.3.3.4}
  end: {stms: {X: FA}, signals: {emergency_brake: true}, clause: SUBSET-035 10.3.3.4}
