format: 1
id: P.start.3
title: The STM of the level selected in Stand By is ordered to HS
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The STM must be ready before the mission begins, but must not become active in SB. The standard sets no time, so
  each order has 5 s.
onboard:
  requirements: [SUBSET-035 10.3.2.4]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: The driver selects the level of STM X
      do: [press: "level:NTC ${X}"]
      expect:
        - {message: order to HS, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (B6)}
    - step: 2
      text: STM X reports HS
      do: [send: report of HS]
      expect:
        - {no_message: order to DA, text: The on-board does not order DA, clause: SUBSET-035 10.3.2.4 (A9)}
    - step: 3
      text: The driver selects Start
      do: [press: start]
      expect:
        - {signal: dmi_status, shows: {acknowledge: mode}, text: The DMI proposes a mode, clause: SUBSET-026 5.4.3.2}
    - step: 4
      text: The driver acknowledges SN
      do: [press: ack]
      expect:
        - {message: order to DA, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
    - {step: 5, text: STM X reports DA, do: [send: report of DA]}
  end: {stms: {X: DA}, mode: SN, level: "NTC ${X}", clause: SUBSET-035 10.3.2.4}
