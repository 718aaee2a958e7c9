format: 1
id: P.override.1
title: The override of the active STM becomes the ETCS override
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The STM must report its override, and the on-board must then tell every STM that the ETCS override is active, and
  later that it is over. The national value allows it 255 s at most. The standard sets no other time, so each output
  has 5 s.
messages:
  activation: {packets: [STM-15: {NID_STMSTATE: DA}, STM-6: {}]}
  active: {packets: [STM-7: {Q_OVR_STATUS: active}]}
  inactive: {packets: [STM-7: {Q_OVR_STATUS: inactive}]}
onboard:
  requirements: [SUBSET-035 10.10.2.1, SUBSET-035 10.10.2.3, SUBSET-026 5.8.3.7.1, SUBSET-026 5.8.4.1]
  start:
    stms: {X: {state: DA}, Y: {state: CS}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: STM X reports its override
      do: [send: activation]
      expect:
        - {message: active, text: STM X is told that the override is active, clause: SUBSET-035 10.10.2.1}
        - {message: active, stm: Y, time: T1, text: STM Y is told so too, clause: SUBSET-035 10.10.2.3}
        - signal: dmi_status
          stays: {mode: SN, override: false}
          text: The DMI shows mode SN, and not the ETCS override symbol
          clause: SUBSET-026 5.8.3.7.1
    - step: 2
      text: The time for the override runs out
      at: T1
      expect:
        - {message: inactive, stm: Y, within: 260s, text: STM Y is told of its end, clause: SUBSET-035 10.10.2.3}
        - {message: inactive, within: 260s, text: STM X is told so too, clause: SUBSET-035 10.10.2.3}
    - step: 3
      text: The driver selects the ETCS override
      do: [press: override, press: eoa]
      expect:
        - {message: active, text: STM X is told that the override is active, clause: SUBSET-035 10.10.2.3}
        - {signal: dmi_status, becomes: {override: true}, text: The DMI shows its symbol, clause: SUBSET-026 5.8.3.7}
stm:
  requirements: [SUBSET-035 10.10.1.2, SUBSET-035 10.10.2.1]
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The national override is activated
      do: [{signal: national, value: {action: override}}]
      expect:
        - {message: activation, text: The STM reports its override, clause: SUBSET-035 10.10.1.2}
