format: 1
id: 3k.1
title: A transition to the level of an STM without power brings the emergency brake
purpose: >-
  STM X is installed but has no power when the train passes the border to its level. The on-board must apply the
  emergency brake and tell the driver that X is not available.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3k.1, page 258
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.1.1.1
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.8
  start:
    stms: {X: {state: NP}}
    mode: FS
    level: L1
    speed: 36
    signals: {emergency_brake: false}
  steps:
    - step: 1
      text: The train passes the border to level NTC X
      do: [balises: border without level 0]
      expect:
        - signal: emergency_brake
          becomes: true
          until: END
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.4
        - signal: dmi_texts
          becomes: {contains: [text: "${X.name} is not available"]}
          within: Ts21
          until: END
          text: The DMI shows "${X.name} is not available"
          clause: SUBSET-035 10.3.3.8
  end:
    stms: {X: NP}
    mode: SN
    level: NTC ${X}
    signals: {train_data: unchanged}
    bench: ${moving}
