format: 1
id: P.bus.10
title: A time stamp that is too old ends the connection
origin: project
source: STM Bench's own case, written from SUBSET-057 3.1.0 and SUBSET-056 3.0.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The receiver's own transfer times are not known, so the stamp is a whole minute old. The message must have no effect.
  The standard sets no time, so the reaction has 5 s.
onboard:
  requirements: [SUBSET-056 7.8.1.14]
  applies: {bus: true}
  provokes: [stl-stamp-age]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: STM X reports FA with a time stamp of a minute ago
      do: [spoil: too_old, send: report of FA]
      expect:
        - disconnects: control
          final: false
          reason: [38]
          text: "It disconnects, not finally"
          clause: SUBSET-056 7.8.1.14
        - signal: dmi_texts
          never: {contains: [text: "${X.name} failed"]}
          text: It does not act on the report
          clause: SUBSET-056 7.8.1.14
stm:
  requirements: [SUBSET-056 7.8.1.14]
  applies: {bus: true}
  provokes: [stl-stamp-age]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: The on-board orders FA with a time stamp of a minute ago
      do: [spoil: too_old, send: order to FA]
      expect:
        - disconnects: control
          final: false
          reason: [38]
          text: "It disconnects, not finally"
          clause: SUBSET-056 7.8.1.14
        - {no_message: report of FA, text: It does not follow the order, clause: SUBSET-056 7.8.1.14}
