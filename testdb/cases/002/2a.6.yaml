format: 1
id: 2a.6
title: An STM that does not follow the CO order is ordered to FA
purpose: >-
  In SR an STM opens all its connections and requests CO, but never reports that state. After 10 s the on-board must
  order it to FA.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.6, page 48
include: [shared.yaml]
values:
  mode: SR
  active channel: 1
  train inputs: {M_TITR_STATUS: 0b10, M_TIDIR_STATUS: {one_of: [forward, unavailable]}, M_TICAB_STATUS: 0b01}
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 a (SR)
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.2.2 b
    - SUBSET-035 7.1.2.3
    - SUBSET-035 8.2.1.4
    - SUBSET-035 8.2.1.5
    - SUBSET-035 8.2.1.6
    - SUBSET-035 10.1.1.4
    - SUBSET-035 10.1.1.5 b
    - SUBSET-035 10.3.2.2
    - SUBSET-035 10.3.2.4 (A1, A2, C16)
    - SUBSET-035 10.5.1.1 b
    - SUBSET-035 10.6.1.1 b
    - SUBSET-035 11.1.1.1 b
    - SUBSET-035 11.1.1.1.1
    - SUBSET-035 11.1.1.2
    - SUBSET-035 11.1.1.3 b
    - SUBSET-035 16.2.1.2
    - SUBSET-035 16.3.1.4
  applies: {juridical_data: true}
  provokes: [state-report-timeout]
  notes:
    - ${note on the bus}
  start:
    stms: {X: {state: NP, safety_level: "${safety level}"}}
    mode: ${mode}
    level: L1
    inputs: {traction: true, direction: forward}
  steps:
    - step: 1
      text: STM X connects to the STM Control Function
      do: [connect: control, send: opening in PO]
      expect:
        - ${version answered}
        - ${control route}
    - step: 2
      text: The connection is established
      at: Tversion
      expect:
        - ${functions told}
        - ${status told}
    - {step: 3, text: STM X tells that it needs data, at: Tfunctions + 1s, do: [send: need]}
    - step: 4
      text: STM X connects to the Juridical Data Function
      at: Tfunctions + 1s
      do: [connect: juridical, {send: opening in PO, via: juridical}]
      expect:
        - message: version
          via: juridical
          within: 5s
          compare: [N_VERMINOR = Tversion.N_VERMINOR]
          text: It answers with the same version
          clause: SUBSET-035 7.1.2.2 b, 16.3.1.4
        - route: juridical
          within: 5s
          text: It is where STM-2 says
          clause: SUBSET-035 8.2.1.5, 10.1.1.4
    - step: 5
      text: STM X connects to the active DMI channel
      at: max(Tfunctions + 1.5s, Tmode)
      do: [connect: dmi, {send: opening in PO, via: dmi}]
      expect:
        - message: version
          via: dmi
          within: 5s
          compare: [N_VERMINOR = Tversion.N_VERMINOR]
          text: It answers with the same version
          clause: SUBSET-035 7.1.2.2 b, 16.3.1.4
        - route: dmi
          within: 5s
          text: It is where STM-2 says
          clause: SUBSET-035 8.2.1.5, 10.1.1.4
    - step: 6
      text: STM X connects to the TIU Function
      at: Tfunctions + 2s
      do: [connect: tiu, {send: opening in PO, via: tiu}]
      expect:
        - message: version
          via: tiu
          within: Ts15
          compare: [N_VERMINOR = Tversion.N_VERMINOR]
          text: It answers with the same version
          clause: SUBSET-035 7.1.2.2 b, 16.3.1.4
        - ${train status told}
        - route: tiu
          within: Ts15
          text: It is where STM-2 says
          clause: SUBSET-035 8.2.1.5, 10.1.1.4
    - step: 7
      text: STM X connects to the BIU Function
      at: Tfunctions + 2.5s
      do: [connect: biu, {send: opening in PO, via: biu}]
      expect:
        - message: version
          via: biu
          within: Ts13
          compare: [N_VERMINOR = Tversion.N_VERMINOR]
          text: It answers with the same version
          clause: SUBSET-035 7.1.2.2 b, 16.3.1.4
        - ${brake status told}
        - route: biu
          within: Ts13
          text: It is where STM-2 says
          clause: SUBSET-035 8.2.1.5, 10.1.1.4
    - step: 8
      text: STM X requests CO
      at: max(Tfunctions + 3s, Tmode)
      do: [send: CO request]
      expect:
        - message: CO order
          within: Ts16
          time: T1
          text: The on-board orders it to CO
          clause: SUBSET-035 10.3.2.4 (A2)
    - step: 9
      text: STM X does not report CO
      at: T1
      expect:
        - message: FA order
          not_before: 10s
          within: 10s + Ts17
          text: The on-board orders it to FA
          clause: SUBSET-035 10.3.2.4 (C16)
  end:
    stms: {X: FA}
    mode: ${mode}
    level: L1
    bench: {NTC isolation: not isolated}
