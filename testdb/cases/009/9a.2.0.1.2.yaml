format: 1
id: 9a.2.0.1.2
title: The on-board reports the failure of an STM in PO and does not brake
purpose: >-
  An STM in Power On reports FA. The on-board must record that and tell the driver. It must not brake, since the
  STM is not the active one.
origin: unisig
identity: "009"
edition: baseline-2
source: SUBSET-074-2, identity 009 (Baseline 2), test case 9a.2.0.1.2
include: [shared-onboard.yaml]
notes:
  - where: Step 1
    printed: No output on the DMI, although the header has the report to the driver.
    reading: The report is expected (SUBSET-035 10.14.1.1).
values:
  told so far: {STM-1: unchanged}  # An STM in PO has had no Additional Data or National Values.
onboard:
  requirements: ${passive requirements}
  start:
    stms: {X: {state: PO}}
    mode: FS
    level: L1
    train_data: valid
    signals: ${nothing amiss}
  steps:
    - run: passive STM fails
  end: ${passive end conditions}
