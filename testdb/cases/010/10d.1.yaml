format: 1
id: 10d.1
title: A data need is shown until the driver starts the train data entry
purpose: >-
  The on-board must tell the driver that an STM needs data, and delete that message when the driver presses Train data.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10d.1, page 131
include: [shared-need.yaml]
notes:
  - where: Step 2a
    printed: No such step.
    reading: >-
      The train data window covers the texts. So the driver clears the view once Ts15 has passed, to show that the
      message is deleted and not just hidden.
onboard:
  requirements: ${requirements}
  variants: ${each state}
  start: ${no need yet}
  steps:
    - run: data need
    - step: 2
      text: The driver presses Train data
      at: T0 + Ts14
      name: T1
      do:
        - press: train_data
      expect:
        - signal: dmi_texts
          becomes: ${no need shown}
          within: Ts15
          text: The DMI deletes "${X.name} needs data"
          clause: SUBSET-035 10.7.3.5
    - run: deleted, not hidden
      with: {step: 2a, at: T1 + Ts15, text: The driver closes the train data window, press: close}
  end:
    stms: {X: unchanged}
    mode: unchanged
    signals: {train_data: unchanged}
    bench: ${not isolated rows}
