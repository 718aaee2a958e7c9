format: 1
id: 10d.3
title: A data need is shown until the STM is ordered to FA
purpose: >-
  The on-board must tell the driver that an STM needs data. When the STM leaves a request for its data view unanswered
  for 10 s, the on-board must order it to FA and delete the message.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10d.3, page 139
include: [shared-need.yaml]
notes:
  - where: Step 3a
    printed: No such step.
    reading: >-
      The request to acknowledge the failure hides all other texts. So the driver clears the view once both limits
      have passed, to show that the message is deleted and not just hidden.
messages:
  13a:
    packets:
      - STM-182: {}
onboard:
  requirements: ${requirements}
  variants: ${each state}
  provokes: [data-view-timeout]
  start: ${no need yet}
  steps:
    - run: data need
    - step: 2
      text: The driver asks for the data view
      at: T0 + Ts14
      do:
        - press: data_view
      expect:
        - message: 13a
          within: Ts12
          time: T1
          text: The on-board asks STM X for its data view values
          clause: SUBSET-035 10.8.1.2
    - step: 3
      text: STM X does not answer
      at: T1
      expect:
        - message: 11
          not_before: 10s
          within: 10s + Ts16
          text: The on-board orders STM X to FA, and not before 10 s have passed
          clause: SUBSET-035 10.3.2.4 (N16), 10.8.1.5
        - signal: dmi_texts
          becomes: ${no need shown}
          not_before: 10s
          within: 10s + Ts19
          text: The DMI deletes "${X.name} needs data"
          clause: SUBSET-035 10.7.3.5
    - run: deleted, not hidden
      with:
        step: 3a
        at: max(T1 + 10s + Ts16, T1 + 10s + Ts19)
        text: The driver acknowledges the failure
        press: ack
  end:
    stms: {X: FA}
    mode: unchanged
    signals: {train_data: unchanged}
    bench: ${not isolated rows}
