format: 1
id: 4a.3
title: From level NTC to level 1 in SN; the STM does not report CS
purpose: >-
  The train passes the border to level 1 in SN, and the STM ignores the order to CS. After 10 s the on-board must order
  it to FA and tell the driver.
origin: unisig
identity: "004"
source: SUBSET-074-2-4 3.1.0, test case 4a.3, page 61
include: [shared.yaml]
messages:
  status: {packets: [STM-5: {M_LEVEL: L1, M_MODESTM: FS}]}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (DA to CS, DA to FA)
    - SUBSET-035 10.3.2.4 (B4a, C16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (B4a)
    - SUBSET-035 10.3.3.1
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.14.1.1
    - SUBSET-035 13.2.1.2
  provokes: [state-report-timeout]
  notes:
    - ${note on the announcement}
    - ${note on the telegram}
    - ${note on silence}
    - where: Message 3
      printed: It goes from the STM to the on-board.
      reading: An order goes from the on-board to the STM.
    - ${note on the order}
  start:
    stms: {X: {state: DA, connections: [dmi]}}
    mode: SN
    level: NTC ${X}
    speed: 60
  steps:
    - run: preliminary test case in SN
    - step: 1
      text: The train passes the border to level 1
      name: Tcase
      do: [balises: border to level 1]
      expect:
        - {message: CS order, time: T1, text: The on-board orders STM X to CS, clause: SUBSET-035 10.3.2.4 (B4a)}
        - {message: status, text: The on-board reports FS in level 1, clause: SUBSET-035 10.5.1.1 a}
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${supervision gone}
        - ${sound stopped}
        - signal: dmi_status
          becomes: {mode: FS, level: L1}
          text: The DMI shows FS and level 1
          clause: SUBSET-026 4.7.2
    - step: 2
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
    - step: 2a
      text: STM X has been ordered to FA
      at: Tfailed + 1ms
      expect:
        - ${nothing more}
  end:
    stms: {X: FA}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: {Direction controller and NTC isolation: unchanged}
