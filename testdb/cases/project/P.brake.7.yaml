format: 1
id: P.brake.7
title: The on-board brakes while the connection to its active STM is lost
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  After a non-final disconnection the active STM is not available. The on-board must brake and say so, until the STM is
  back in DA. The standard sets no time, so each output has 5 s.
values:
  text: {text: "${X.name} is not available"}
onboard:
  requirements: [SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.6, SUBSET-035 10.3.3.7, SUBSET-035 10.3.3.8]
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
    signals: ${no brake}
  steps:
    - step: 1
      text: STM X closes its connection to the STM Control Function
      do: [disconnect: control]
      expect:
        - {signal: emergency_brake, becomes: true, for: 8s, clause: SUBSET-035 10.3.3.4}
        - signal: dmi_texts
          becomes: {contains: ["${text}"]}
          for: 8s
          text: The DMI shows "${X.name} is not available"
          clause: SUBSET-035 10.3.3.8
    - step: 2
      text: STM X connects again and reports DA
      do: [connect: control, send: opening in DA]
      expect:
        - {message: version, text: The on-board accepts STM X, clause: SUBSET-035 10.3.3.7}
        - {signal: emergency_brake, becomes: false, clause: SUBSET-035 10.3.3.6 a}
        - {signal: dmi_texts, becomes: {without: "${text}"}, text: The text is gone, clause: SUBSET-035 10.3.3.8}
  end: {stms: {X: DA}, signals: {emergency_brake: false}, clause: SUBSET-035 10.3.3.6}
