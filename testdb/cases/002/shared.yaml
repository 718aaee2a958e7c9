# What the cases of identity 002 have in common. Model-labelled transcription of SUBSET-074-2-2 3.1.0.
#
# The tables number their messages anew in each case, so they have names here. They also call outputs T0, which here is
# the input of step 1: the on-board's version is Tversion, STM-2 Tfunctions, STM-5 Tmode, and the STM's version Topened.
format: 1
messages:
  opening in PO: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: PO}]}
  any opening in PO: {packets: [STM-1: {N_VERMAJOR: 4}, STM-15: {NID_STMSTATE: PO}]}
  further opening: {packets: [STM-1: {N_VERMAJOR: 4}, STM-15: {NID_STMSTATE: {one_of: [PO, CO]}}]}
  version: {packets: [STM-1: {N_VERMAJOR: 4}]}
  own version: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}]}
  # Each function that is available has an address of the on-board (SUBSET-035 6.4.1.1).
  functions:
    packets:
      - STM-2:
          N_ADDR_DMI_CHANNEL1: {max: 19}
          N_ADDR_ODO: {max: 19}
          N_ADDR_TI: {max: 19}
          N_ADDR_BI: {max: 19}
          not:
            one_of:
              - {Q_ADDR_JD: {max: 2}, N_ADDR_JD: {min: 20}}
              - {Q_ADDR_DMI_CHANNEL2: {max: 2}, N_ADDR_DMI_CHANNEL2: {min: 20}}
              - {Q_ADDR_DMI_CHANNEL3: {max: 2}, N_ADDR_DMI_CHANNEL3: {min: 20}}
              - {Q_ADDR_DMI_CHANNEL4: {max: 2}, N_ADDR_DMI_CHANNEL4: {min: 20}}
  separate addresses:
    packets:
      - STM-2:
          {N_ADDR_JD: 3, Q_ADDR_JD: 2, N_ADDR_DMI_CHANNEL1: 4, Q_ADDR_DMI_CHANNEL1: 2, N_ADDR_DMI_CHANNEL2: 5,
           Q_ADDR_DMI_CHANNEL2: 2, N_ADDR_DMI_CHANNEL3: 6, Q_ADDR_DMI_CHANNEL3: 2, Q_ADDR_DMI_CHANNEL4: 3,
           N_ADDR_ODO: 7, Q_ADDR_ODO: 2, N_ADDR_TI: 8, Q_ADDR_TI: 2, N_ADDR_BI: 19, Q_ADDR_BI: 2}
  status: {packets: [STM-5: "${mode and level}", STM-31: {NID_DMICHANNEL: 1}, STM-30: {NID_DRV_LANG: en}]}
  any status: {packets: [STM-5: "${mode and level}", STM-31: {NID_DMICHANNEL: "${active channel}"}, STM-30: {}]}
  status with channel 3: {packets: [STM-5: "${mode and level}", STM-31: {NID_DMICHANNEL: 3}, STM-30: {NID_DRV_LANG: en}]}
  no override or alarm: {packets: [STM-7: {Q_OVR_STATUS: 0}, STM-47: {Q_BTM_ALARM: 0}]}
  train status: {packets: [STM-139: "${train inputs}", STM-141: {}]}
  brake status: {packets: [STM-136: {}, STM-143: {}]}
  odometer reading: {packets: [STM-8: {}]}
  odometer parameters: {packets: [STM-9: {}]}
  need: {packets: [STM-181: {Q_DATAENTRY: 1}, STM-15: {NID_STMSTATE: PO}]}
  no need: {packets: [STM-181: {Q_DATAENTRY: 0}, STM-15: {NID_STMSTATE: PO}]}
  any need: {packets: [STM-181: {}, STM-15: {NID_STMSTATE: PO}]}
  CO request: {packets: [STM-13: {NID_STMSTATEREQUEST: CO}, STM-15: {NID_STMSTATE: PO}]}
  CS request: {packets: [STM-15: {NID_STMSTATE: CO}, STM-13: {NID_STMSTATEREQUEST: CS}]}
  CO order: {packets: [STM-14: {NID_STMSTATEORDER: CO}]}
  CS order: {packets: [STM-14: {NID_STMSTATEORDER: U-CS}]}
  FA order: {packets: [STM-14: {NID_STMSTATEORDER: FA}]}
  CO report: {via: control, packets: [STM-15: {NID_STMSTATE: CO}]}
  CS report: {via: control, packets: [STM-15: {NID_STMSTATE: CS}]}
  ETCS data: {packets: [STM-175: {}, STM-176: {}, STM-177: {}, STM-178: {}]}
  data owed in CO: {packets: [STM-177: {}, STM-178: {}]}
  juridical data: {packets: [STM-161: {T_JD: 1000, M_DATA: "010203"}, STM-15: {NID_STMSTATE: CO}]}
runs:
  on-board steps of 2a.7:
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
          within: Ts22
          text: The odometer sends its parameters
          clause: SUBSET-035 12.4.1.1
        - {message: odometer reading, within: Ts23, text: The odometer sends a reading, clause: SUBSET-035 5.3.1.1 a}
        - {route: odometer, within: Ts23, text: It comes from where STM-2 says, clause: SUBSET-035 10.1.1.4}
    - step: 3
      text: STM X connects to the BIU Function
      at: Tfunctions + 1s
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
      text: STM X connects to the Juridical Data Function
      at: Tfunctions + 2s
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
    - {step: 5, text: STM X tells that it needs no data, at: Tfunctions + 3s, do: [send: no need]}
    - step: 6
      text: STM X connects to the TIU Function
      at: Tfunctions + 3.5s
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
      text: STM X requests CO
      at: max(Tmode, Tfunctions) + 4.5s
      do: [send: CO request]
      expect:
        - message: CO order
          within: Ts16
          time: T2
          text: The on-board orders it to CO
          clause: SUBSET-035 10.3.2.4 (A2)
    - step: 8
      text: STM X reports CO and requests CS
      at: T2 + 8s
      do: [send: CS request]
      expect:
        - message: CS order
          within: Ts18
          time: T3
          text: The on-board orders it to CS
          clause: SUBSET-035 10.3.2.4 (A4a)
    - {step: 9, text: STM X reports CS, at: T3 + 8s, do: [send: CS report]}
    - step: 10
      text: STM X closes all its connections but STM Control
      at: T3 + 8.5s
      do: [disconnect: biu, disconnect: juridical, disconnect: tiu]
      expect:
        - {no_message: FA order, for: 10s, text: It is not ordered to FA, clause: SUBSET-035 8.3.1.6}
  STM steps of 2a.7:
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
        - {message: any need, within: Ts5, text: The STM tells whether it needs data, clause: SUBSET-035 8.2.1.4}
    - step: 3
      text: The on-board tells where its functions are, each at an address of its own
      at: Topened + 2s
      do: [send: separate addresses]
      expect:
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
    - step: 5
      text: The on-board reports ${mode}, the DMI channel and the language
      at: Topened + 10s
      do: [send: status, send: no override or alarm]
      expect:
        - route: dmi1
          optional: true
          within: Ts6
          text: If the STM connects to the DMI, it goes where STM-2 says
          clause: SUBSET-035 6.3.1.3, 10.1.1.4
        - {message: CO request, within: Ts19, time: Trequested, text: The STM requests CO, clause: SUBSET-035 8.2.1.6}
    - step: 6
      text: The on-board orders the STM to CO, and sends no ETCS data
      at: Trequested + 0.5s
      do: [send: CO order]
      expect:
        - message: CS request
          within: 10s
          time: T4
          text: The STM reports CO and requests CS
          clause: SUBSET-035 8.3.1.4, 9.2.1.2 (2)
    - step: 7
      text: The on-board orders the STM to CS
      at: T4 + 0.5s
      do: [send: CS order]
      expect:
        - {message: CS report, within: 10s, text: The STM reports CS, clause: SUBSET-035 9.2.1.2 (4a)}
  on-board steps of 2a.10:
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
    - {step: 2a, text: STM X tells that it needs data, at: "max(T0 + 1s, Tversion)", do: [send: need]}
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
    - step: 4
      text: STM X connects to the TIU Function
      at: Tfunctions + 0.75s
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
      at: Tfunctions + 1s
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
      at: max(Tfunctions + 1.25s, Tmode)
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
      at: Tfunctions + 7s
      do: [send: CO request]
      expect:
        - message: CO order
          within: Ts16
          time: T2
          text: The on-board orders it to CO
          clause: SUBSET-035 10.3.2.4 (A2)
    - step: 8
      text: STM X reports CO
      at: T2 + 8s
      do: [{send: CO report, alone: true}]
    - {step: 8a, text: It tells the recorder, at: T2 + 8.5s, do: [{send: CO report, via: juridical}]}
    - {step: 8b, text: It tells the DMI, at: T2 + 9s, do: [{send: CO report, via: dmi}]}
    - {step: 8c, text: It tells the BIU, at: T2 + 9.5s, do: [{send: CO report, via: biu}]}
    - {step: 8d, text: It tells the TIU, at: T2 + 10s, do: [{send: CO report, via: tiu}]}
    - {step: 8e, text: STM X sends juridical data, at: T2 + 12s, do: [send: juridical data]}
  STM steps of 2a.10:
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
        - {message: any need, within: Ts5, text: The STM tells whether it needs data, clause: SUBSET-035 8.2.1.4}
    - step: 2a
      text: The on-board tells where its functions are, and reports ${mode}, DMI channel 3 and the language
      at: Topened + 5s
      do: [send: separate addresses, send: status with channel 3, send: no override or alarm]
      expect:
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
          via: dmi3
          optional: true
          within: Ts6
          text: If the STM needs the DMI, it connects with its version and state
          clause: SUBSET-035 7.1.2.1
        - route: dmi3
          optional: true
          within: Ts6
          text: It goes where STM-2 says
          clause: SUBSET-035 6.3.1.3, 10.1.1.4
        - {message: CO request, within: Ts19, time: Trequested, text: The STM requests CO, clause: SUBSET-035 8.2.1.6}
    - step: 4
      text: The on-board orders the STM to CO
      at: Trequested + 3s
      do: [send: CO order]
      expect:
        - {message: CO report, within: 10s, time: Treported, text: The STM reports CO, clause: SUBSET-035 9.2.1.2 (2)}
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
          via: dmi3
          if_open: true
          within: 10s
          text: It tells the DMI
          clause: SUBSET-035 9.3.1.4 c
    - {step: 5, text: The on-board sends its data, at: "max(Trequested + 6s, Treported)", do: [send: ETCS data]}
values:
  # A case gives its mode, and may replace these.
  mode and level: {M_LEVEL: L1, M_MODESTM: "${mode}"}
  train inputs: {M_TITR_STATUS: 0b01, M_TIDIR_STATUS: 0b001, M_TICAB_STATUS: 0b01}
  safety level: 4
  active channel: {min: 1, max: 4}

  # Expectations of an on-board.
  version answered:
    message: version
    within: Ts9
    time: Tversion
    text: The on-board answers with its version
    clause: SUBSET-035 7.1.2.2 b
  control route:
    route: control
    safety_level: ${safety level}
    within: Ts9
    text: It answers from address 2, at SL ${safety level}
    clause: SUBSET-035 6.2.1.1, 6.4.1.1
  functions told:
    message: functions
    within: Ts11
    time: Tfunctions
    text: The on-board tells the addresses and safety levels of its functions
    clause: SUBSET-035 6.4.1.1, 10.1.1.4
  status told:
    message: any status
    within: Ts10
    time: Tmode
    text: It reports ${mode}, the active DMI channel and the language
    clause: SUBSET-035 10.1.1.5 b, 10.5.1.1 b, 10.6.1.1 b
  train status told:
    message: train status
    within: Ts15
    text: It tells the inputs and the available commands
    clause: SUBSET-035 11.1.1.1 b, 11.1.1.1.1
  brake status told:
    message: brake status
    within: Ts13
    text: It tells the status and the delays of the brakes
    clause: SUBSET-035 11.1.1.2, 11.1.1.3 b

  # Expectations of an STM.
  control opened:
    message: any opening in PO
    within: Ts3
    time: Topened
    text: The STM connects to the STM Control Function with its version and PO
    clause: SUBSET-035 7.1.2.1, 8.2.1.3
  control route of the STM:
    route: control
    within: Ts3
    text: It calls address 2 from an address of its own
    clause: SUBSET-035 6.2.1.1, 6.4.1.1

  # What 2a.10 has in common with the cases that repeat it in another mode.
  on-board requirements of 2a.10:
    - SUBSET-035 5.3.1.1 a (${mode})
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.2.2 b
    - SUBSET-035 8.2.1.4
    - SUBSET-035 8.2.1.5
    - SUBSET-035 8.2.1.6
    - SUBSET-035 8.3.1.2
    - SUBSET-035 10.1.1.4
    - SUBSET-035 10.1.1.5 b
    - SUBSET-035 10.3.2.2 (NP to PO, PO to CO)
    - SUBSET-035 10.3.2.4 (A1, A2, A4a)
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
  STM requirements of 2a.10:
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.3.1.3
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.2.3
    - SUBSET-035 8.2.1.3
    - SUBSET-035 8.2.1.4
    - SUBSET-035 8.3.1.3
    - SUBSET-035 9.2.1.1 (NP to PO, PO to CO)
    - SUBSET-035 9.2.1.2 (1, 2, 4a)
    - SUBSET-035 9.3.1.3 b
    - SUBSET-035 9.3.1.4
    - SUBSET-035 16.2.1.2
  on-board notes of 2a.10:
    - ${note on the bus}
    - ${note on the odometer}
    - ${note on the reference time}
    - where: Message 31
      printed: The active DMI channel is 3.
      reading: >-
        An on-board need not have that one (SUBSET-035 10.1.1.4.1), so any will do. Where the desk can choose, it is 1.
      open: true
    - ${note on the end of 2a.10}
  STM notes of 2a.10:
    - ${note on the bus}
    - ${note on the data need}
    - ${note on the further connections}
    - ${note on the status}
    - where: Steps 2 and 3
      printed: The further connections have Ts7, and the request for CO is step 3.
      reading: >-
        Ts7 is for a second attempt, so they have Ts6. The request counts from the same input, and stands in step 2a.
    - where: Messages 25 and 26
      printed: NID_STMSTATE is 1, called Configuration.
      reading: It is 2.
    - ${note on the end of 2a.10}
  on-board end of 2a.10:
    stms: {X: CO}
    connections: {X: {control: open, dmi: open, tiu: open, biu: open, juridical: open}}
    mode: ${mode}
    level: unchanged
    signals: {train_data: unchanged}
    bench: {Other DMI channels: not established, Inputs of the train interface: unchanged}
  STM end of 2a.10:
    stms: {X: CO}
    connections: {X: {control: open, dmi1: closed, dmi2: closed, dmi4: closed}}
    mode: ${mode}
    level: unchanged

  # Notes that several cases have.
  note on the bus:
    where: Addresses and safety levels
    printed: The case names them.
    reading: >-
      They show only on a bus. Without --bus their rows are unjudged, and variants that differ only in them run alike.
  note on the addresses:
    where: Constraints
    printed: The STM has addresses from the configurable range and from NID_STM + 70.
    reading: >-
      It keeps the NID_STM that the on-board has as installed, as an STM may that shares its address with another
      (SUBSET-035 6.4.1.4).
  note on the odometer:
    where: The odometer
    printed: Its rows stand among the later steps.
    reading: The multicasts answer no input, and Ts21 counts from the opening of STM Control. They stand in step 2.
  note on the reference time:
    where: Reference time
    printed: It is available.
    reading: >-
      It belongs to the Safe Time Layer. On a bus the STM cannot connect without it. On the bench link it is not judged.
  note on the data need:
    where: STM-181
    printed: The table fixes the need for data.
    reading: That is a property of the STM, and no step depends on it. Either value will do.
  note on the further connections:
    where: The further connections
    printed: The STM opens those that it needs, and the TIU and the BIU answer 0.5 s to 5 s later.
    reading: >-
      One that it does not open within Ts6 is not judged. One that it opens in CO has that state. The played functions
      answer at once, with the traction on and both brakes available, and the odometer runs throughout.
  note on the status:
    where: The status
    printed: STM-5, STM-31 and STM-30 are sent.
    reading: STM-7 and STM-47 follow, which the on-board also owes a new connection (SUBSET-035 10.10.2.3, 10.16).
  note on the end of 2a.10:
    where: End conditions
    printed: The STM is in CS.
    reading: The steps end in CO, and so does the summary of the case. No order to CS is given.
    open: true
