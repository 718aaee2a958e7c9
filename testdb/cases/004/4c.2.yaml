format: 1
id: 4c.2
title: From level NTC to level 1 in SL; the STM does not report CS
purpose: >-
  A sleeping engine passes the border to level 1, and the STM ignores the order to CS. After 10 s the on-board must
  order it to FA.
origin: unisig
identity: "004"
source: SUBSET-074-2-4 3.1.0, test case 4c.2, page 87
include: [shared.yaml]
messages:
  status: {packets: [STM-5: {M_LEVEL: L1, M_MODESTM: SL}]}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (DA to CS, DA to FA)
    - SUBSET-035 10.3.2.4 (B4a, C16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7
    - SUBSET-035 10.3.3.1
    - SUBSET-035 10.5.1.1 a
  provokes: [state-report-timeout]
  notes:
    - ${note on the telegram}
    - ${note on silence}
    - ${note on the order}
  start:
    stms: {X: {state: DA, connections: [tiu, juridical]}}
    mode: SL
    level: NTC ${X}
    train_data: invalid
    cab: none
    speed: 60
    inputs: {direction: neutral}
  steps:
    - step: 1
      text: The train passes the border to level 1
      do: [balises: border to level 1]
      expect:
        - {message: CS order, time: T1, text: The on-board orders STM X to CS, clause: SUBSET-035 10.3.2.4 (B4a)}
        - {message: status, text: The on-board reports SL in level 1, clause: SUBSET-035 10.5.1.1 a}
    - step: 1a
      text: STM X does not report CS
      at: T1
      expect:
        - message: FA order
          not_before: 10s
          within: 10s + Ts7
          time: Tfailed
          text: The on-board orders STM X to FA
          clause: SUBSET-035 10.3.2.4 (C16)
    - step: 1b
      text: STM X has been ordered to FA
      at: Tfailed + 1ms
      expect:
        - ${nothing more}
  end:
    stms: {X: FA}
    connections: {X: {dmi: unchanged, biu: unchanged}}
    mode: SL
    level: L1
    signals: {train_data: unchanged}
    bench: {"Direction controller, cab and NTC isolation": unchanged}
