format: 1
id: P.speed.2
title: The STM max speed is supervised from the border until the STM reports DA
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The train passes the border at 60 km/h, where the STM has asked for 30 km/h. The on-board must brake. The standard
  sets no time, so the brake has 5 s: a later one may come from the missing DA report or the missing acknowledgement.
  An STM that uses an STM max speed must send it in HS.
messages:
  max speed: {packets: [STM-15: {NID_STMSTATE: HS}, STM-16: {V_STMMAX: 6}]}
  any max speed: {packets: [STM-15: {NID_STMSTATE: HS}, STM-16: {V_STMMAX: {max: 120}}]}
onboard:
  requirements: [SUBSET-035 8.6.1.2, SUBSET-035 10.12.1.1, SUBSET-035 10.12.2.1]
  provokes: [state-report-timeout]
  start:
    stms: {X: {state: HS}}
    mode: FS
    speed: 60
    signals: ${no brake}
  steps:
    - step: 1
      text: STM X sends a max speed of 30 km/h, 30 km before the border
      do: [send: max speed]
      expect:
        - {signal: brake, stays: false, clause: SUBSET-035 10.12.1.1}
    - step: 2
      text: The train passes the border to level NTC X, and STM X does not report DA yet
      do: [balises: border to level NTC X]
      expect:
        - {signal: brake, becomes: true, for: 5s, clause: SUBSET-035 10.12.2.1}
stm:
  requirements: [SUBSET-035 8.6.1.2]
  start:
    stms: {X: {state: HS}}
    mode: FS
  steps:
    - step: 1
      text: The national system calls for a speed at the border
      do: [{signal: national, value: {action: max_speed}}]
      expect:
        - {message: any max speed, text: The STM sends its max speed, clause: SUBSET-035 8.6.1.2}
