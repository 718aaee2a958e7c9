format: 1
id: P.bus.6
title: Telegrams out of order end the connection
origin: project
source: STM Bench's own case, written from SUBSET-057 3.1.0 and SUBSET-056 3.0.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The message that was overtaken must have no effect. The standard sets no time, so the reaction has 5 s.
onboard:
  requirements: [SUBSET-057 5.2.5.7.3]
  applies: {bus: true}
  provokes: [sll-sequence]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: STM X reports FA in a telegram that the next Idle overtakes
      do: [spoil: reorder, send: report of FA]
      expect:
        - disconnects: control
          final: false
          reason: [6]
          text: "It disconnects, not finally"
          clause: SUBSET-057 5.2.5.7.3
        - signal: dmi_texts
          never: {contains: [text: "${X.name} failed"]}
          text: It does not act on the report
          clause: SUBSET-057 5.2.5.7.3
stm:
  requirements: [SUBSET-057 5.2.5.7.3]
  applies: {bus: true}
  provokes: [sll-sequence]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: The on-board orders FA in a telegram that the next Idle overtakes
      do: [spoil: reorder, send: order to FA]
      expect:
        - disconnects: control
          final: false
          reason: [6]
          text: "It disconnects, not finally"
          clause: SUBSET-057 5.2.5.7.3
        - {no_message: report of FA, text: It does not follow the order, clause: SUBSET-057 5.2.5.7.3}
