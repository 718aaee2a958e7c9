format: 1
id: 4d.1
title: A National Trip Procedure has lapsed before the border to level 1
purpose: >-
  The STM reports a National Trip Procedure once, 11 s before the border. By then it no longer counts, so the on-board
  must enter FS and not TR.
origin: unisig
identity: "004"
source: SUBSET-074-2-4 3.1.0, test case 4d.1, page 94
include: [shared.yaml]
messages:
  1: {packets: [STM-18: {}, STM-15: {NID_STMSTATE: DA}]}
  status: {packets: [STM-5: {M_LEVEL: L1, M_MODESTM: FS}]}
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.13.1.1
  notes:
    - ${note on the announcement}
    - ${note on the telegram}
    - ${note on idle messages}
    - ${note on the order}
  start:
    stms: {X: {state: DA, connections: [dmi, tiu, biu, juridical]}}
    mode: SN
    level: NTC ${X}
    speed: 60
  steps:
    - run: preliminary test case in SN
    - step: 1
      text: STM X reports a National Trip Procedure, once
      name: Tcase
      do: [send: 1]
    - step: 2
      text: The train passes the border to level 1
      at: Tcase + 11s
      name: T1
      do: [balises: border to level 1]
      expect:
        - {message: CS order, time: T2, text: The on-board orders STM X to CS, clause: SUBSET-035 10.3.2.4 (B4a)}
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
    - step: 3
      text: STM X reports CS in time
      at: T2 + 8s
      name: T3
      do: [{send: CS report, alone: true}]
      expect:
        - {no_message: FA order, for: 10s, text: STM X is not ordered to FA, clause: SUBSET-035 10.3.2.4 (C16)}
    - step: 4
      text: STM X reports CS on its other connections
      at: T3 + 1s
      name: T4
      do:
        - {send: CS report, via: biu}
        - {send: CS report, via: tiu}
        - {send: CS report, via: dmi}
        - {send: CS report, via: juridical}
    - step: 5
      text: STM X closes all its connections but STM Control
      at: T4 + 5s
      do: [disconnect: biu, disconnect: tiu, disconnect: dmi, disconnect: juridical]
      expect:
        - ${control kept}
  end:
    stms: {X: CS}
    connections: {X: {dmi: closed, tiu: closed, biu: closed, juridical: closed}}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: {"Direction controller, cab and NTC isolation": unchanged}
