format: 1
id: 2a.11
title: An STM that does not follow the CS order out of CO is ordered to FA
purpose: >-
  In PT an STM that needs no data starts up to CO and requests CS, but never reports that state. At each safety level
  the on-board must order it to FA after 10 s.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.11, page 131
include: [shared.yaml]
values:
  mode: PT
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 a (PT)
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.3.1.3
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.2.2 b
    - SUBSET-035 8.2.1.5
    - SUBSET-035 8.2.1.6
    - SUBSET-035 8.3.1.2
    - SUBSET-035 10.1.1.4
    - SUBSET-035 10.1.1.5 b
    - SUBSET-035 10.3.2.2 (NP to PO, PO to CO, CO to CS, CO to FA)
    - SUBSET-035 10.3.2.4 (A1, A2, A4a, C16)
    - SUBSET-035 10.3.3.7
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
  provokes: [state-report-timeout]
  notes:
    - ${note on the bus}
    - ${note on the odometer}
    - ${note on the reference time}
    - where: Step 2
      printed: The DMI channel is in message 15. Message 25 has it, and names channel 2.
      reading: >-
        An on-board need not have that one (SUBSET-035 10.1.1.4.1), so any will do. Where the desk can choose, it is 1.
      open: true
    - where: The last row of step 8, and step 9
      printed: >-
        The driver validates the train data, which brings START and all ETCS data. The STM ends the entry, and STOP
        follows.
      reading: >-
        In PT the driver cannot enter train data (SUBSET-026 4.7.2). These rows are left out, and the STM requests CS
        without them, which is all that A4a asks. STM-177 and STM-178 are expected in step 8, where SUBSET-035 10.4.1.8
        and 10.4.1.9 have them. Identity 010 has the entry.
      open: true
    - where: Steps 10 and 11
      printed: The limits are Ts14 and 10 s + Ts15.
      reading: The table of delays has Ts18 and Ts17 for these outputs.
    - where: End conditions
      printed: The DMI, TIU, BIU and juridical connections are established.
      reading: >-
        SUBSET-035 leaves open whether the on-board closes those of a failed STM, and 1a.5 has them closed. They are not
        judged.
      open: true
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
    - {step: 2a, text: STM X tells that it needs no data, at: Tfunctions + 2s, do: [send: no need]}
    - step: 3
      text: STM X connects to the Juridical Data Function
      at: Tfunctions + 2.5s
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
    - step: 4
      text: STM X connects to the TIU Function
      at: Tfunctions + 4.5s
      do: [connect: tiu, {send: opening in PO, via: tiu}]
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
    - step: 5
      text: STM X connects to the BIU Function
      at: Tfunctions + 6.5s
      do: [connect: biu, {send: opening in PO, via: biu}]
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
    - step: 6
      text: STM X connects to the active DMI channel
      at: Tfunctions + 8s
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
    - step: 7
      text: STM X requests CO
      at: Tfunctions + 9.5s
      do: [send: CO request]
      expect:
        - message: CO order
          within: Ts16
          time: T1
          text: The on-board orders it to CO
          clause: SUBSET-035 10.3.2.4 (A2)
    - step: 8
      text: STM X reports CO
      at: T1 + 8s
      do: [{send: CO report, alone: true}]
      expect:
        - message: data owed in CO
          within: Ts20
          text: The on-board sends the Additional Data and the National Values
          clause: SUBSET-035 10.4.1.8 a, 10.4.1.9 a
    - {step: 8a, text: It tells the recorder, at: T1 + 8.5s, do: [{send: CO report, via: juridical}]}
    - {step: 8b, text: It tells the DMI, at: T1 + 9s, do: [{send: CO report, via: dmi}]}
    - {step: 8c, text: It tells the BIU, at: T1 + 9.5s, do: [{send: CO report, via: biu}]}
    - {step: 8d, text: It tells the TIU, at: T1 + 10s, do: [{send: CO report, via: tiu}]}
    - step: 10
      text: STM X requests CS
      at: T1 + 12s
      do: [send: CS request]
      expect:
        - message: CS order
          within: Ts18
          time: T4
          text: The on-board orders it to CS
          clause: SUBSET-035 10.3.2.4 (A4a)
    - step: 11
      text: STM X does not report CS
      at: T4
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
    signals: {train_data: valid}
    bench: {NTC isolation: not isolated}
