format: 1
id: 1c.1
title: A missing STM is reported after the train data, unless it is isolated
purpose: >-
  STM X is installed but never connects. Once the driver has validated the train data, the DMI must say that it has
  failed, unless the train interface has it as isolated.
origin: unisig
identity: "001"
source: SUBSET-074-2-1 3.1.0, test case 1c.1, page 85
include: [shared.yaml]
values:
  isolated:
    signal: dmi_texts
    never: {contains: [text: "${X.name} failed"]}
    for: Ts23 + 10s
    text: The DMI does not show "${X.name} failed"
    clause: SUBSET-035 10.14.1.2
  not isolated:
    signal: dmi_texts
    becomes: {contains: [text: "${X.name} failed"]}
    within: Ts23
    text: The DMI shows "${X.name} failed"
    clause: SUBSET-035 10.14.1.2
onboard:
  requirements: [SUBSET-035 10.14.1.2]
  variants:
    - - {name: isolated, values: {isolation: ["${X}"], outcome: "${isolated}"}}
      - {name: not isolated, values: {isolation: [], outcome: "${not isolated}"}}
  notes:
    - where: Starting conditions
      printed: The STM is in FA with no connection, and the train data are valid.
      reading: >-
        An STM that has never connected is in NP for the on-board. The train data become valid in step 1, since Ts23
        counts from their validation.
  start:
    stms: {X: {state: NP}}
    train_data: invalid
    inputs: {isolation: "${isolation}"}
  steps:
    - step: 1
      text: The driver validates the train data
      do: [driver: validate_train_data]
      expect:
        - ${outcome}
