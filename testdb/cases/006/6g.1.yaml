format: 1
id: 6g.1
title: The brake for a lost STM ends when it reconnects in DA
purpose: >-
  The connection of the active STM X to the STM Control Function is lost. The on-board must brake and tell the driver.
  Both must end when the STM connects again and reports DA.
origin: unisig
identity: "006"
source: SUBSET-074-2-6 3.1.0, test case 6g.1, page 85
include: [shared.yaml]
messages:
  1: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: DA}]}
onboard:
  requirements:
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.6 a
    - SUBSET-035 10.3.3.8
  notes:
    - where: Step 1
      printed: The communication is cut.
      reading: >-
        The bench makes a non-final disconnection, which is what the safety layers make of a cut line, and what the
        title names.
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
    signals: {emergency_brake: false}
  steps:
    - step: 1
      text: The STM Control connection of STM X is lost
      do: [disconnect: control]
      expect:
        - signal: emergency_brake
          becomes: true
          within: Ts12
          until: T2
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.4
        - signal: dmi_texts
          becomes: {contains: [text: "${X.name} is not available"]}
          within: Ts13
          until: T2
          text: The DMI shows "${X.name} is not available"
          clause: SUBSET-035 10.3.3.8
    - step: 2
      text: STM X connects again and reports DA
      at: T0 + max(Ts12, Ts13)
      name: T2
      do: [connect: control, send: 1]
      expect:
        - signal: emergency_brake
          becomes: false
          within: Ts14
          until: END
          text: The on-board releases the emergency brake
          clause: SUBSET-035 10.3.3.6 a
        - signal: dmi_texts
          becomes: {without: {text: "${X.name} is not available"}}
          within: Ts15
          until: END
          text: The message is gone
          clause: SUBSET-035 10.3.3.8
  end:
    stms: {X: unchanged}
    mode: unchanged
    level: unchanged
    bench: {Train state: standstill, NTC isolation: unchanged}
