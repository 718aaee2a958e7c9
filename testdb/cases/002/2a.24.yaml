format: 1
id: 2a.24
title: An STM that requests DE in PO is ordered to FA
purpose: >-
  In LS an STM opens its connections and requests DE, which no transition from PO leads to. The on-board must order it
  to FA.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.24, page 156
include: [shared.yaml]
values:
  mode: LS
  active channel: 1
messages:
  7: {packets: [STM-13: {NID_STMSTATEREQUEST: DE}, STM-15: {NID_STMSTATE: PO}]}
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 a (LS)
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.2.2 b
    - SUBSET-035 8.2.1.3
    - SUBSET-035 8.2.1.4
    - SUBSET-035 8.2.1.5
    - SUBSET-035 8.2.1.6
    - SUBSET-035 10.1.1.4
    - SUBSET-035 10.1.1.5 b
    - SUBSET-035 10.3.2.2
    - SUBSET-035 10.3.2.4 (A1, A16)
    - SUBSET-035 10.5.1.1 b
    - SUBSET-035 10.6.1.1 b
    - SUBSET-035 11.1.1.2
    - SUBSET-035 11.1.1.3 b
  applies: {juridical_data: true}
  provokes: [state-request]
  notes:
    - ${note on the bus}
    - where: Header
      printed: The path and the requirements name SB.
      reading: The summary, message 4 and the starting and end conditions have LS.
  start:
    stms: {X: {state: NP, safety_level: "${safety level}"}}
    mode: ${mode}
    level: L1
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
    - step: 3
      text: STM X connects to the Juridical Data Function
      at: Tfunctions + 0.5s
      do: [connect: juridical, {send: opening in PO, via: juridical}]
      expect:
        - message: version
          via: juridical
          within: Ts9
          compare: [N_VERMINOR = Tversion.N_VERMINOR]
          text: It answers with the same version
          clause: SUBSET-035 7.1.2.2 b, 16.3.1.4
        - route: juridical
          within: Ts9
          text: It is where STM-2 says
          clause: SUBSET-035 8.2.1.5, 10.1.1.4
    - step: 3a
      text: STM X connects to the active DMI channel
      at: max(Tmode + 1s, Tfunctions)
      do: [connect: dmi, {send: opening in PO, via: dmi}]
      expect:
        - message: version
          via: dmi
          within: Ts9
          compare: [N_VERMINOR = Tversion.N_VERMINOR]
          text: It answers with the same version
          clause: SUBSET-035 7.1.2.2 b, 16.3.1.4
        - route: dmi
          within: Ts9
          text: It is where STM-2 says
          clause: SUBSET-035 8.2.1.5, 10.1.1.4
    - step: 3b
      text: STM X connects to the BIU Function
      at: max(Tmode + 2s, Tfunctions)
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
    - step: 4
      text: STM X requests DE
      at: max(Tmode + 3s, Tfunctions)
      do: [send: 7]
      expect:
        - {message: FA order, within: Ts2, text: The on-board orders it to FA, clause: SUBSET-035 10.3.2.4 (A16)}
  end:
    stms: {X: FA}
    mode: ${mode}
    level: L1
    bench: {NTC isolation: not isolated}
