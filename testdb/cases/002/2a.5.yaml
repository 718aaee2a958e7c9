format: 1
id: 2a.5
title: An STM that requests CO without telling its data need is ordered to FA
purpose: >-
  In LS an STM opens its connections and requests CO, but has not sent STM-181. At each safety level the on-board must
  order it to FA.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.5, page 38
include: [shared.yaml]
values:
  mode: LS
  active channel: 1
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 a (LS)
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
    - SUBSET-035 10.3.2.4 (A1, A2, L16)
    - SUBSET-035 10.5.1.1 b
    - SUBSET-035 10.6.1.1 b
    - SUBSET-035 16.2.1.2
    - SUBSET-035 16.3.1.4
  applies: {juridical_data: true}
  variants:
    - - {name: SL 4, values: {safety level: 4}}
      - {name: SL 2, values: {safety level: 2}}
      - {name: SL 0, values: {safety level: 0}}
  provokes: [data-need-missing]
  notes:
    - ${note on the bus}
    - where: Step 4
      printed: The on-board orders FA.
      reading: >-
        The request also meets condition A2, which the case lists, and SUBSET-035 10.3.2.4 ranks neither above the
        other. An order to CO may come first.
      open: true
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
          within: Ts12
          compare: [N_VERMINOR = Tversion.N_VERMINOR]
          text: It answers with the same version
          clause: SUBSET-035 7.1.2.2 b, 16.3.1.4
        - route: juridical
          within: Ts12
          text: It is where STM-2 says
          clause: SUBSET-035 8.2.1.5, 10.1.1.4
    - step: 3a
      text: STM X connects to the active DMI channel
      at: max(Tmode + 1s, Tfunctions)
      do: [connect: dmi, {send: opening in PO, via: dmi}]
      expect:
        - message: version
          via: dmi
          within: Ts12
          compare: [N_VERMINOR = Tversion.N_VERMINOR]
          text: It answers with the same version
          clause: SUBSET-035 7.1.2.2 b, 16.3.1.4
        - route: dmi
          within: Ts12
          text: It is where STM-2 says
          clause: SUBSET-035 8.2.1.5, 10.1.1.4
    - step: 3b
      text: STM X connects to the BIU Function
      at: max(Tmode + 2s, Tfunctions)
      do: [connect: biu, {send: opening in PO, via: biu}]
      expect:
        - message: version
          via: biu
          within: Ts12
          compare: [N_VERMINOR = Tversion.N_VERMINOR]
          text: It answers with the same version
          clause: SUBSET-035 7.1.2.2 b, 16.3.1.4
        - ${brake status told}
        - route: biu
          within: Ts12
          text: It is where STM-2 says
          clause: SUBSET-035 8.2.1.5, 10.1.1.4
    - step: 4
      text: STM X requests CO, and has not told its data need
      at: max(Tmode + 3s, Tfunctions)
      do: [send: CO request]
      expect:
        - message: FA order
          tolerates: CO order
          within: Ts14
          text: The on-board orders it to FA
          clause: SUBSET-035 10.3.2.4 (L16)
  end:
    stms: {X: FA}
    mode: ${mode}
    level: L1
    bench: {NTC isolation: not isolated}
