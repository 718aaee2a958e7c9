format: 1
id: 5a.4
title: In SN, neither STM follows its order after a second announcement
purpose: >-
  STM Z is in HS when level NTC Y is announced, and ignores the order to CS. STM Y then ignores the order to HS. The
  on-board must order each to FA after 10 s, and tell the driver.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5a.4, page 36
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 a
    - SUBSET-035 10.3.2.2 (HS to CS, CS to HS, HS to FA, CS to FA)
    - SUBSET-035 10.3.2.4 (A6, C4a, C16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (C4a)
    - SUBSET-035 10.12.1.3
    - SUBSET-035 10.14.1.1
  provokes: [state-report-timeout]
  notes:
    - ${note on the old STM}
    - where: Step 2a
      printed: The driver does not acknowledge the first failure.
      reading: It would hide the second, so an added step does.
  start:
    stms: {X: {state: DA}, Y: {state: CS}, Z: {state: HS}}
    mode: SN
    level: NTC ${X}
    speed: 36
    look_up: {"${Y}": [Y]}
  steps:
    - step: 1
      text: The train passes the announcement of level NTC Y
      do: [balises: announcement]
      expect:
        - ${level Y announced}
        - message: CS order
          stm: Z
          time: T1
          text: The on-board orders STM Z to CS
          clause: SUBSET-035 10.3.2.4 (C4a), 10.3.2.7
    - step: 2
      text: STM Z does not report CS
      at: T1
      expect:
        - message: FA order
          stm: Z
          not_before: 10s
          within: 10s + Ts15
          text: The on-board orders STM Z to FA
          clause: SUBSET-035 10.3.2.4 (C16)
        - signal: dmi_texts
          becomes: {contains: [text: "${Z.name} failed"]}
          not_before: 10s
          within: 10s + Ts16
          time: Ttold
          text: The DMI shows "${Z.name} failed"
          clause: SUBSET-035 10.14.1.1
        - message: HS order
          stm: Y
          not_before: 10s
          within: 10s + Ts5
          time: T2
          text: The on-board orders STM Y to HS
          clause: SUBSET-035 10.3.2.4 (A6)
    - step: 2a
      text: The driver acknowledges the failure
      at: Ttold + 1s
      do: [press: ack]
    - step: 3
      text: STM Y does not report HS
      at: T2
      expect:
        - message: FA order
          stm: Y
          not_before: 10s
          within: 10s + Ts17
          text: The on-board orders STM Y to FA
          clause: SUBSET-035 10.3.2.4 (C16)
        - signal: dmi_texts
          becomes: {contains: [text: "${Y.name} failed"]}
          not_before: 10s
          within: 10s + Ts21
          text: The DMI shows "${Y.name} failed"
          clause: SUBSET-035 10.14.1.1
  end:
    stms: {X: unchanged, Y: FA, Z: FA}
    mode: unchanged
    level: unchanged
    signals: {train_data: unchanged}
    bench: ${the train}
