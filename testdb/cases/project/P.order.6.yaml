format: 1
id: P.order.6
title: Closing the desk in SB ends HS
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The mode is SB already, so condition E4a does not come about and H4a must send the STM to CS. The standard sets no
  time, so the order has 5 s.
onboard:
  requirements: [SUBSET-035 10.3.2.4]
  start:
    stms: {X: {state: HS}}
    level: NTC ${X}
  steps:
    - step: 1
      text: The driver closes the desk
      do: [{signal: cab, value: none}]
      expect:
        - {message: order to CS, text: The on-board orders STM X to CS, clause: SUBSET-035 10.3.2.4 (H4a)}
