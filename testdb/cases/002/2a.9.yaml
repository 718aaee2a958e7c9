format: 1
id: 2a.9
title: An STM that needs data starts up to CO in Trip
purpose: >-
  In TR an STM goes to CO first, and only then opens its further connections. At each safety level the on-board must
  serve them, and send the data that it owes an STM in CO.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.9, page 79
include: [shared.yaml]
values:
  mode: TR
  train inputs: {M_TITR_STATUS: 0b01, M_TIDIR_STATUS: {one_of: [forward, unavailable]}, M_TICAB_STATUS: 0b01}
messages:
  opening in CO: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: CO}]}
  brake command: {packets: [STM-128: {}]}
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 a (TR)
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.3.1.3
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.2.2 b
    - SUBSET-035 8.2.1.5
    - SUBSET-035 8.2.1.6
    - SUBSET-035 8.3.1.2
    - SUBSET-035 10.1.1.4
    - SUBSET-035 10.1.1.5 b
    - SUBSET-035 10.3.2.2 (NP to PO, PO to CO)
    - SUBSET-035 10.3.2.4 (A1, A2)
    - SUBSET-035 10.4.1.1
    - SUBSET-035 10.4.1.2
    - SUBSET-035 10.4.1.4
    - SUBSET-035 10.4.1.5
    - SUBSET-035 10.4.1.6
    - SUBSET-035 10.4.1.8
    - SUBSET-035 10.4.1.9
    - SUBSET-035 10.5.1.1 b
    - SUBSET-035 10.6.1.1 b
    - SUBSET-035 11.1.1.1 b
    - SUBSET-035 11.1.1.1.1
    - SUBSET-035 11.1.1.2
    - SUBSET-035 11.1.1.3 b
    - SUBSET-035 16.2.1.2
    - SUBSET-035 16.3.1.4
  applies: {juridical_data: true}
  variants:
    - - {name: SL 4, values: {safety level: 4}}
      - {name: SL 2, values: {safety level: 2}}
      - {name: SL 0, values: {safety level: 0}}
  notes:
    - ${note on the bus}
    - ${note on the odometer}
    - ${note on the reference time}
    - where: Message 10
      printed: It stands after step 9, and has the train data STM-175 and STM-176 too.
      reading: >-
        Ts20 counts from the report of CO, so it stands in step 5. Train data are owed only when they are validated
        (SUBSET-035 10.4.1.7), which no step does and TR does not allow. STM-177 and STM-178 are judged.
      open: true
    - where: Step 4
      printed: CO is requested 1 s after the status, and the data need of step 3 comes 4 s after the version.
      reading: >-
        A request ahead of the data need would lead to FA (SUBSET-035 10.3.2.4, L16). It comes 1 s after the later of
        the two.
    - where: Steps 6 to 9
      printed: They come 9.5 s to 20 s after STM-2, and report CO.
      reading: Step 5 comes later than printed, so they keep their distances from it.
    - where: End conditions
      printed: The other DMI channels are established too, and no brake is commanded.
      reading: >-
        No step opens another channel. The commands are those of the STM: the on-board itself brakes in TR.
  start:
    stms: {X: {state: NP, safety_level: "${safety level}"}}
    mode: ${mode}
    level: L1
    inputs: {traction: false, direction: forward}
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
        - message: odometer parameters
          within: Ts21
          text: The odometer sends its parameters
          clause: SUBSET-035 12.4.1.1
        - {message: odometer reading, within: Ts23, text: The odometer sends a reading, clause: SUBSET-035 5.3.1.1 a}
    - {step: 3, text: STM X tells that it needs data, at: Tversion + 4s, do: [send: need]}
    - step: 4
      text: STM X requests CO
      at: max(Tmode, Tversion + 4s) + 1s
      do: [send: CO request]
      expect:
        - message: CO order
          within: Ts16
          time: T4
          text: The on-board orders it to CO
          clause: SUBSET-035 10.3.2.4 (A2)
    - step: 5
      text: STM X reports CO
      at: T4 + 8s
      name: T5
      do: [send: CO report]
      expect:
        - message: data owed in CO
          within: Ts20
          text: The on-board sends the Additional Data and the National Values
          clause: SUBSET-035 10.4.1.8 a, 10.4.1.9 a
    - step: 6
      text: STM X connects to the Juridical Data Function
      at: T5 + 0.5s
      do: [connect: juridical, {send: opening in CO, via: juridical}]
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
    - step: 7
      text: STM X connects to the TIU Function
      at: T5 + 1s
      do: [connect: tiu, {send: opening in CO, via: tiu}]
      expect:
        - message: version
          via: tiu
          within: Ts9
          compare: [N_VERMINOR = Tversion.N_VERMINOR]
          text: It answers with the same version
          clause: SUBSET-035 7.1.2.2 b, 16.3.1.4
        - ${train status told}
        - route: tiu
          within: Ts9
          text: It is where STM-2 says
          clause: SUBSET-035 8.2.1.5, 10.1.1.4
    - step: 8
      text: STM X connects to the BIU Function
      at: T5 + 1.5s
      do: [connect: biu, {send: opening in CO, via: biu}]
      expect:
        - message: version
          via: biu
          within: Ts9
          compare: [N_VERMINOR = Tversion.N_VERMINOR]
          text: It answers with the same version
          clause: SUBSET-035 7.1.2.2 b, 16.3.1.4
        - ${brake status told}
        - route: biu
          within: Ts9
          text: It is where STM-2 says
          clause: SUBSET-035 8.2.1.5, 10.1.1.4
    - step: 9
      text: STM X connects to the active DMI channel
      at: T5 + 11s
      do: [connect: dmi, {send: opening in CO, via: dmi}]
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
  end:
    stms: {X: CO}
    connections: {X: {control: open, dmi: open, tiu: open, biu: open, juridical: open}}
    mode: TR
    level: L1
    signals: {train_data: valid}
    bench: {Train state: standstill, Direction controller: forward, Cab: A, NTC isolation: not isolated}
stm:
  requirements:
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.3.1.3
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.1.2
    - SUBSET-035 7.1.2.1
    - SUBSET-035 7.1.2.3
    - SUBSET-035 8.2.1.3
    - SUBSET-035 8.2.1.4
    - SUBSET-035 8.3.1.3
    - SUBSET-035 8.3.1.5
    - SUBSET-035 9.2.1.1 (NP to PO, PO to CO)
    - SUBSET-035 9.2.1.2 (1, 2)
    - SUBSET-035 9.3.1.3 b
    - SUBSET-035 9.3.1.4 b
    - SUBSET-035 16.2.1.2
  applies: {needs_data: true}
  notes:
    - ${note on the bus}
    - ${note on the further connections}
    - ${note on the status}
    - where: Step 3
      printed: The request for CO has Ts19.
      reading: That counts from STM-5, so the request stands in step 2a.
    - where: Constraints
      printed: The case ends when the STM requests DE.
      reading: No step sends START, and the end conditions have CO. Identity 010 has that request.
    - where: End conditions
      printed: Neither brake is commanded.
      reading: Step 2b watches for STM-128 up to the end.
  start:
    stms: {X: {state: NP}}
    mode: ${mode}
    level: L1
    unanswered: [control]
  steps:
    - step: 1
      text: The STM is switched on
      do: [{signal: power, value: true}]
      expect:
        - ${control opened}
        - ${control route of the STM}
    - step: 2
      text: The on-board answers with its version
      at: Topened + 1s
      do: [send: own version]
      expect:
        - {message: need, within: Ts5, text: The STM tells that it needs data, clause: SUBSET-035 8.2.1.4}
    - step: 2a
      text: The on-board reports TR, the DMI channel and the language
      at: Topened + 1.5s
      do: [send: status, send: no override or alarm]
      expect:
        - {message: CO request, within: Ts19, time: Trequested, text: The STM requests CO, clause: SUBSET-035 8.2.1.6}
    - step: 2b
      text: The on-board tells where its functions are
      at: Topened + 2s
      name: Ttold
      do: [send: separate addresses]
      expect:
        - {no_message: brake command, until: END, text: The STM commands no brake, clause: SUBSET-035 5.3.1.1}
        - message: further opening
          via: tiu
          optional: true
          within: Ts6
          text: If the STM needs the TIU, it connects with its version and state
          clause: SUBSET-035 7.1.2.1
        - route: tiu
          optional: true
          within: Ts6
          text: It goes where STM-2 says
          clause: SUBSET-035 6.3.1.3, 10.1.1.4
        - message: further opening
          via: biu
          optional: true
          within: Ts6
          text: If the STM needs the BIU, it connects with its version and state
          clause: SUBSET-035 7.1.2.1
        - route: biu
          optional: true
          within: Ts6
          text: It goes where STM-2 says
          clause: SUBSET-035 6.3.1.3, 10.1.1.4
        - message: further opening
          via: juridical
          optional: true
          within: Ts6
          text: If the STM needs the recorder, it connects with its version and state
          clause: SUBSET-035 7.1.2.1
        - route: juridical
          optional: true
          within: Ts6
          text: It goes where STM-2 says
          clause: SUBSET-035 6.3.1.3, 10.1.1.4
        - message: further opening
          via: dmi1
          optional: true
          within: Ts6
          text: If the STM needs the DMI, it connects with its version and state
          clause: SUBSET-035 7.1.2.1
        - route: dmi1
          optional: true
          within: Ts6
          text: It goes where STM-2 says
          clause: SUBSET-035 6.3.1.3, 10.1.1.4
    - step: 4
      text: The on-board orders the STM to CO
      at: max(Trequested, Ttold) + 0.5s
      do: [send: CO order]
      expect:
        - {message: CO report, within: 10s, time: T5, text: The STM reports CO, clause: SUBSET-035 9.2.1.2 (2)}
        - message: CO report
          via: tiu
          if_open: true
          within: 10s
          text: It tells the TIU
          clause: SUBSET-035 9.3.1.4 c
        - message: CO report
          via: biu
          if_open: true
          within: 10s
          text: It tells the BIU
          clause: SUBSET-035 9.3.1.4 c
        - message: CO report
          via: dmi1
          if_open: true
          within: 10s
          text: It tells the DMI
          clause: SUBSET-035 9.3.1.4 c
        - message: CO report
          via: juridical
          if_open: true
          within: 10s
          text: It tells the recorder
          clause: SUBSET-035 9.3.1.4 c
    - {step: 5, text: The on-board sends its data, at: T5 + 0.5s, do: [send: ETCS data]}
  end:
    stms: {X: CO}
    mode: TR
    level: L1
