format: 1
id: 10d.2
title: A data need is shown until the STM reports FA
purpose: >-
  The on-board must tell the driver that an STM needs data, and delete that message when the STM reports its failure.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10d.2, page 135
include: [shared-need.yaml]
notes:
  - where: Step 2a
    printed: No such step.
    reading: >-
      The request to acknowledge the failure hides all other texts. So the driver clears the view once Ts18 has
      passed, to show that the message is deleted and not just hidden.
onboard:
  requirements: ${requirements}
  variants: ${each state}
  start: ${no need yet}
  steps:
    - run: data need
    - step: 2
      text: STM X reports FA
      at: T0 + Ts14
      name: T1
      do:
        - send: 12
      expect:
        - signal: dmi_texts
          becomes: ${no need shown}
          within: Ts18
          text: The DMI deletes "${X.name} needs data"
          clause: SUBSET-035 10.7.3.5
    - run: deleted, not hidden
      with: {step: 2a, at: T1 + Ts18, text: The driver acknowledges the failure, press: ack}
  end:
    stms: {X: FA}
    mode: unchanged
    signals: {train_data: unchanged}
    bench: ${not isolated rows}
