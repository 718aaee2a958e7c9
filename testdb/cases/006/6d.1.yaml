format: 1
id: 6d.1
title: The juridical data of an STM reach the recorder
purpose: >-
  STM X sends the 18 characters "STM Juridical Data". The on-board must hand them to the recorder unchanged, with its
  mode and level.
origin: unisig
identity: "006"
source: SUBSET-074-2-6 3.1.0, test case 6d.1, page 43
include: [shared.yaml]
messages:
  1: {packets: [STM-15: {NID_STMSTATE: DA}, STM-161: {T_JD: 1000, M_DATA: "53544d204a757269646963616c2044617461"}]}
onboard:
  requirements:
    - SUBSET-035 5.2.6.1
    - SUBSET-035 14.1.1.1
  applies: {juridical_data: true}
  notes:
    - where: Message 2
      printed: The whole record of SUBSET-027, with system version 2.0 in its header.
      reading: >-
        The case judges the kind of event, the STM, the packet and its data, and mode and level where the desk passes
        them on. The rest of the header and T_JD are not judged.
  start:
    stms: {X: {state: DA, connections: [juridical]}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: STM X sends juridical data
      do: [send: 1]
      expect:
        - signal: jru
          shows:
            event: packet
            nid_stm: ${X}
            packet: 161
            data: "53544d204a757269646963616c2044617461"
            mode: {one_of: [SN, absent: true]}
            level: {one_of: ["NTC ${X}", absent: true]}
          within: Ts2
          text: The recorder has "STM Juridical Data" from STM ${X}, in SN and level NTC
          clause: SUBSET-035 14.1.1.1
  end:
    stms: {X: unchanged}
    mode: unchanged
    level: unchanged
    connections: {X: {juridical: unchanged}}
    signals: {train_data: unchanged}
    bench: {NTC isolation: unchanged}
