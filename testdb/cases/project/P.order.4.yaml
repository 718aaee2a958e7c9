format: 1
id: P.order.4
title: HS outlasts its announcement during override
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  Override takes the train to SR, which deletes the announcement. The STM must stay in HS until the override ends,
  which is after 60 s by default. The standard sets no time, so the order has 5 s.
onboard:
  requirements: [SUBSET-035 10.3.2.4]
  start:
    stms: {X: {state: HS}}
    mode: FS
  steps:
    - step: 1
      text: The driver selects override
      do: [press: eoa]
      expect:
        - message: order to CS
          not_before: 60s
          within: 60s + 5s
          text: The on-board orders STM X to CS once the override has ended
          clause: SUBSET-035 10.3.2.4 (G4a)
