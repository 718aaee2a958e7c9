format: 1
id: 2a.4
title: A connection that has failed twice is tried again after 10 s
purpose: >-
  Two attempts of the STM to open a further connection get no answer. It may try again once 10 s have passed, and the
  on-board must then accept it.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.4, page 27
include: [shared.yaml]
values:
  mode: FS
  active channel: 1
messages:
  # STM-1 with version 4.0, and STM-15 with the spare value 11.
  7A: {hex: "${X.hex}0a010128200078066c"}
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 a (FS)
    - SUBSET-035 6.2.1.1 a
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.1.3
    - SUBSET-035 7.1.2.2 b
    - SUBSET-035 7.1.2.3
    - SUBSET-035 8.2.1.5
    - SUBSET-035 10.1.1.4
    - SUBSET-035 10.1.1.5 b
    - SUBSET-035 10.3.2.2 (NP to PO)
    - SUBSET-035 10.3.2.4 (A1)
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.6.1.1 b
    - SUBSET-035 16.2.1.2
  provokes: [spare-value]
  notes:
    - ${note on the bus}
    - where: Message 9
      printed: STM-31 and STM-30 stand in the row of Ts11.
      reading: The table of delays has them under Ts10, with STM-5. The on-board's outputs stand in step 1a.
    - where: Steps 3 to 5
      printed: The STM connects to another function.
      reading: >-
        It is the TIU Function, which every on-board has. The STM closes each attempt that has failed, in a lettered
        step.
    - where: Steps 3 and 4
      printed: The function does not respond to message 7A.
      reading: >-
        That is judged as printed, though SUBSET-035 and SUBSET-058 do not say what a receiver does with a spare value.
        A non-final disconnection is no answer.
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
    - step: 1a
      text: The connection is established
      at: Tversion
      expect:
        - ${functions told}
        - ${status told}
    - {step: 2, text: STM X tells that it needs no data, at: Tversion + 4s, do: [send: no need]}
    - step: 3
      text: STM X tries to connect to the TIU Function, with a spare value for its state
      at: Tfunctions + 0.5s
      name: T3
      do: [connect: tiu, {send: 7A, via: tiu, alone: true}]
      expect:
        - {no_message: version, via: tiu, until: T4, text: The function does not answer, clause: SUBSET-035 7.1.1.3}
    - {step: 3a, text: STM X gives that attempt up, at: T3 + 1s, do: [disconnect: tiu]}
    - step: 4
      text: STM X tries again to connect to the TIU Function, with a spare value for its state
      at: Tfunctions + 2s
      name: T4
      do: [connect: tiu, {send: 7A, via: tiu, alone: true}]
      expect:
        - {no_message: version, via: tiu, until: T5, text: The function does not answer, clause: SUBSET-035 7.1.1.3}
    - {step: 4a, text: STM X gives that attempt up, at: T4 + 1s, do: [disconnect: tiu]}
    - step: 5
      text: STM X connects to the TIU Function
      at: Tfunctions + 14s
      name: T5
      do: [connect: tiu, {send: opening in PO, via: tiu}]
      expect:
        - {message: version, via: tiu, within: Ts9, text: It answers with its version, clause: SUBSET-035 7.1.2.2 b}
        - route: tiu
          within: Ts9
          text: It is where STM-2 says
          clause: SUBSET-035 8.2.1.5, 10.1.1.4
  end:
    stms: {X: PO}
    connections: {X: {control: open, tiu: open}}
    mode: FS
    level: L1
    bench: {Other DMI channels: not established, Cab: unchanged, NTC isolation: not isolated}
stm:
  requirements:
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.2.3
    - SUBSET-035 8.2.1.3
    - SUBSET-035 8.2.1.4
    - SUBSET-035 9.2.1.1 (NP to PO)
    - SUBSET-035 9.2.1.2 (1)
    - SUBSET-035 9.3.1.3 b
    - SUBSET-035 9.3.1.4 b
    - SUBSET-035 16.2.1.2
  variants:
    - - {name: TIU, values: {function: tiu}}
      - {name: BIU, values: {function: biu}}
      - {name: DMI, values: {function: dmi1}}
      - {name: recorder, values: {function: juridical}}
  notes:
    - ${note on the bus}
    - where: Constraints and step 3
      printed: >-
        One connection that the STM uses is chosen. The case is not for an STM that uses none, or does not try again.
      reading: >-
        Each function is a variant. Where an attempt does not come within its limit, that execution is NOT_APPLICABLE.
    - ${note on the data need}
    - ${note on the status}
  start:
    stms: {X: {state: NP}}
    mode: ${mode}
    level: L1
    unanswered: [control, "${function}"]
  steps:
    - step: 1
      text: The STM is switched on
      do: [{signal: power, value: true}]
      expect:
        - ${control opened}
        - ${control route of the STM}
    - step: 2
      text: The on-board answers with its version
      at: Topened + 3s
      do: [send: own version]
      expect:
        - message: any need
          within: Ts5
          time: T1
          text: The STM tells whether it needs data
          clause: SUBSET-035 8.2.1.4
    - step: 2a
      text: The on-board reports FS, where its functions are, the DMI channel and the language
      at: T1 + 4s
      do: [send: status, send: separate addresses, send: no override or alarm]
    - step: 3
      text: The function will not answer
      expect:
        - message: any opening in PO
          via: ${function}
          optional: true
          within: Ts6
          time: Tfirst
          text: The STM tries to connect
          clause: SUBSET-035 7.1.2.1
        - route: ${function}
          optional: true
          within: Ts6
          text: It goes where STM-2 says
          clause: SUBSET-035 6.4.1.1, 10.1.1.4
    - step: 4
      text: The first attempt fails
      at: Tfirst + 1ms
      expect:
        - message: any opening in PO
          via: ${function}
          optional: true
          within: Ts7
          time: Tagain
          text: The STM tries again
          clause: SUBSET-035 7.1.1.3
    - step: 5
      text: The second attempt fails
      at: Tagain + 1ms
      expect:
        - message: any opening in PO
          via: ${function}
          optional: true
          not_before: 10s - 1ms
          within: Ts8
          time: T2
          text: The STM waits 10 s before the third
          clause: SUBSET-035 7.1.1.3
    - step: 6
      text: The function answers with its version
      at: T2 + 1s
      do: [{send: own version, via: "${function}"}]
      expect:
        - no_disconnect: ${function}
          for: 10s
          text: The STM keeps the connection
          clause: SUBSET-035 7.1.1.1
  end:
    stms: {X: PO}
    connections: {X: {control: open, "${function}": open, dmi2: closed, dmi3: closed, dmi4: closed}}
    mode: FS
    level: L1
