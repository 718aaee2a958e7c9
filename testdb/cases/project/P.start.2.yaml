format: 1
id: P.start.2
title: The driver is told of an installed STM that is missing at start of mission
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: STM X is installed but never connects. The standard sets no time, so the text has 5 s.
onboard:
  requirements: [SUBSET-035 10.14.1.2]
  start:
    stms: {X: {state: NP}}
    train_data: invalid
  steps:
    - step: 1
      text: The driver validates the train data
      do: [driver: validate_train_data]
      expect:
        - signal: dmi_texts
          becomes: {contains: [text: "${X.name} failed"]}
          for: 6s
          text: The DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.2
