format: 1
id: 9f.2.0.2.0
title: The on-board reports the failure of the STM in DA and brakes
purpose: >-
  The STM in Data Available reports FA. The on-board must record that and tell the driver. It must apply the emergency
  brake, since nothing supervises the train any more.
origin: unisig
identity: "009"
edition: baseline-2
source: SUBSET-074-2, identity 009 (Baseline 2), test case 9f.2.0.2.0
include: [shared-onboard.yaml]
notes:
  - where: Step 1
    printed: The on-board takes the "safe action", on BIU and DMI.
    reading: >-
      It applies the emergency brake (SUBSET-035 10.3.3.4), and the DMI shows the brake symbol. Nothing in the case
      allows a release (10.3.3.6), so the brake is watched for 10 s from the report.
  - where: End conditions
    printed: The emergency brake is "unchanged", with the comment that the safe action is applied.
    reading: The emergency brake is still applied.
onboard:
  requirements:
    - SUBSET-035 10.3.2.2
    - SUBSET-035 10.3.2.4
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.14.1.1
    - SUBSET-035 (Baseline 2) 7.4.1.2.2
    - SUBSET-035 (Baseline 2) 7.4.1.2.3
    - SUBSET-035 (Baseline 2) 7.4.1.3.5
    - SUBSET-035 (Baseline 2) 7.4.1.3.6
    - SUBSET-035 (Baseline 2) 7.4.1.4
    - SUBSET-035 (Baseline 2) 7.4.1.6.1
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
    train_data: valid
    signals: ${nothing amiss}
  steps:
    - step: 1
      text: STM X reports FA
      do:
        - send: 1
      expect:
        - ${failure recorded}
        - ${failure shown}
        - signal: emergency_brake
          becomes: true
          within: 5s
          for: 10s
          text: The on-board applies the emergency brake and keeps it applied
          clause: SUBSET-035 10.3.3.4
        - signal: dmi_status
          becomes: {brake: true}
          within: 5s
          for: 10s
          text: The DMI shows the brake symbol
          clause: SUBSET-035 (Baseline 2) 7.4.1.4
  end:
    stms: {X: FA}
    connections: {X: {control: unchanged}}
    mode: unchanged
    level: unchanged
    signals:
      emergency_brake: true
      service_brake: unchanged
      traction_cut_off: unchanged
      train_commands: unchanged
      train_data: unchanged
    packets: ${told so far}
    odometer: transmitted
    bench: ${bench rows}
