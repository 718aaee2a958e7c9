format: 1
id: 4e.2
title: The driver changes from level NTC to level 0; the STM does not report CS
purpose: >-
  At standstill in SN the driver selects level 0, and the STM ignores the order to CS. After 10 s the on-board must
  order it to FA and tell the driver.
origin: unisig
identity: "004"
source: SUBSET-074-2-4 3.1.0, test case 4e.2, page 119
include: [shared.yaml]
messages:
  status: {packets: [STM-5: {M_LEVEL: L0, M_MODESTM: UN}]}
values:
  DMI limit: Ts9
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (DA to CS, DA to FA)
    - SUBSET-035 10.3.2.4 (K4a, C16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (K4a)
    - SUBSET-035 10.3.3.1
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.14.1.1
    - SUBSET-035 13.2.1.2
  provokes: [state-report-timeout]
  notes:
    - ${note on silence}
    - where: Step 2
      printed: Message 1 has the status and the order, but the message tables give the order as message 2.
      reading: Both packets are expected, in one message or two.
    - ${note on the order}
  start:
    stms: {X: {state: DA, connections: [dmi, tiu, biu, juridical]}}
    mode: SN
    level: NTC ${X}
    inputs: {direction: neutral}
  steps:
    - run: preliminary test case for 4e
    - step: 1
      text: The driver selects level 0
      name: Tcase
      do: [press: "level:L0"]
    - step: 2
      text: The level changes
      expect:
        - message: CS order
          within: Ts8
          time: T1
          text: The on-board orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (K4a)
        - {message: status, within: Ts8, text: The on-board reports UN in level 0, clause: SUBSET-035 10.5.1.1 a}
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${supervision gone}
        - ${sound stopped}
        - signal: dmi_status
          becomes: {mode: UN, level: L0}
          within: Ts9
          text: The DMI shows UN and level 0
          clause: SUBSET-026 4.7.2
    - step: 2a
      text: STM X does not report CS
      at: T1
      expect:
        - message: FA order
          not_before: 10s
          within: 10s + Ts7
          time: Tfailed
          text: The on-board orders STM X to FA
          clause: SUBSET-035 10.3.2.4 (C16)
        - signal: dmi_texts
          becomes: {contains: [text: "${X.name} failed"]}
          not_before: 10s
          within: 10s + Ts5
          until: END
          text: The DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.1
    - step: 2b
      text: STM X has been ordered to FA
      at: Tfailed + 1ms
      expect:
        - ${nothing more}
  end:
    stms: {X: FA}
    mode: UN
    level: L0
    signals: {train_data: unchanged}
    bench: {Cab and NTC isolation: unchanged}
