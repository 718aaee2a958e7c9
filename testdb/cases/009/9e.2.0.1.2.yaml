format: 1
id: 9e.2.0.1.2
title: The on-board reports the failure of an STM in HS and does not brake
purpose: >-
  An STM in Hot Standby reports FA. The on-board must record that and tell the driver. It must not brake, since the
  STM is not the active one.
origin: unisig
identity: "009"
edition: baseline-2
source: SUBSET-074-2, identity 009 (Baseline 2), test case 9e.2.0.1.2
include: [shared-onboard.yaml]
onboard:
  requirements: ${passive requirements}
  start:
    stms: {X: {state: HS}}
    mode: FS
    level: L1
    train_data: valid
    signals: ${nothing amiss}
  steps:
    - run: passive STM fails
  end: ${passive end conditions}
