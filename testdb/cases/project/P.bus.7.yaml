format: 1
id: P.bus.7
title: A wrong authentication ends the connection finally
origin: project
source: STM Bench's own case, written from SUBSET-057 3.1.0 and SUBSET-056 3.0.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The standard sets no time, so the reaction has 5 s. An STM in PO has 60 s to connect again.
onboard:
  requirements: [SUBSET-057 5.2.5.8.3]
  applies: {bus: true}
  provokes: [sll-authentication]
  start:
    stms: {X: {state: NP}}
  steps:
    - step: 1
      text: STM X connects with a wrong authentication number
      do: [spoil: authentication, connect: control, send: opening in PO]
      expect:
        - {disconnects: control, final: true, reason: [3], text: "It disconnects finally", clause: SUBSET-057 5.2.5.8.3}
        - {no_message: version, text: No message follows, clause: SUBSET-057 5.2.5.8.3}
stm:
  requirements: [SUBSET-057 5.2.5.8.3]
  applies: {bus: true}
  provokes: [sll-authentication]
  start:
    stms: {X: {state: PO}}
  steps:
    - step: 1
      text: The on-board disconnects, and acknowledges the next authentication with a wrong number
      do: [spoil: authentication, disconnect: control]
      expect:
        - disconnects: control
          final: true
          reason: [3]
          within: 60s
          text: "It disconnects finally"
          clause: SUBSET-057 5.2.5.8.3
