format: 1
id: P.level.1
title: A transition to level NTC that is not acknowledged brings the brake
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The driver has 5 s to acknowledge (SUBSET-026 A.3.1). The on-board must then brake until the acknowledgement. The
  standard sets no time for its outputs, so each has 5 s.
onboard:
  requirements: [SUBSET-026 5.10.4.1, SUBSET-026 5.10.4.2, SUBSET-026 5.10.4.3]
  start:
    stms: {X: {state: HS, automatic: true}}
    mode: FS
    signals: ${no brake}
  steps:
    - step: 1
      text: The train passes the border to level NTC X, and the driver does nothing
      do: [balises: border to level NTC X]
      expect:
        - signal: dmi_status
          becomes: {acknowledge: level}
          text: The DMI asks for the acknowledgement of the level
          clause: SUBSET-026 5.10.4.1
        - {signal: brake, becomes: true, not_before: 5s, within: 5s + 5s + 5s, for: 16s, clause: SUBSET-026 5.10.4.2}
    - step: 2
      text: The driver acknowledges
      do: [press: ack]
      expect:
        - {signal: brake, becomes: false, clause: SUBSET-026 5.10.4.3}
  end: {stms: {X: DA}, mode: SN, clause: SUBSET-035 10.3.2.4}
