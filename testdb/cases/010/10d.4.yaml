format: 1
id: 10d.4
title: A data need is shown until the STM is isolated
purpose: >-
  The on-board must tell the driver that an STM needs data, and delete that message when the train interface says that
  the STM is isolated.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10d.4, page 143
include: [shared-need.yaml]
notes:
  - where: Step 2
    printed: The input is on the DMI.
    reading: The isolation status is an input of the TIU (SUBSET-035 10.7.3.5).
onboard:
  requirements: ${requirements}
  variants: ${each state}
  start: ${no need yet}
  steps:
    - run: data need
    - step: 2
      text: STM X is isolated
      at: T0 + Ts14
      do:
        - {signal: isolation, value: ["${X}"]}
      expect:
        - signal: dmi_texts
          becomes: ${no need shown}
          within: Ts20
          text: The DMI deletes "${X.name} needs data"
          clause: SUBSET-035 10.7.3.5
  end:
    mode: unchanged
    signals: {train_data: unchanged}
    bench: {Train state: unchanged, Cab status: unchanged, NTC isolation status: isolated}
