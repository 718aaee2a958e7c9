format: 1
id: 2a.7
title: An STM starts up to CS in Sleeping
purpose: >-
  In SL the STM must go from CO to CS without any ETCS data. The on-board must serve it at each of six addresses, and
  let it close its further connections. The STM must find each function at an address of its own. The steps stand in
  shared.yaml.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.7, page 59
include: [shared.yaml]
values:
  mode: SL
  active channel: {max: 4}  # With no desk open there may be none.
  train inputs: {M_TICAB_STATUS: 0b11}
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 a (SL)
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.3.1.3
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.2.2 b
    - SUBSET-035 8.2.1.5
    - SUBSET-035 8.2.1.6
    - SUBSET-035 8.3.1.6
    - SUBSET-035 10.1.1.4
    - SUBSET-035 10.1.1.5 b
    - SUBSET-035 10.3.2.2 (NP to PO, PO to CO, CO to CS)
    - SUBSET-035 10.3.2.4 (A1, A2, A4a)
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
    - - {name: address 50, values: {address: 50}}
      - {name: address 60, values: {address: 60}}
      - {name: address 69, values: {address: 69}}
      - {name: address 70, values: {address: 70}}
      - {name: address 100, values: {address: 100}}
      - {name: address 126, values: {address: 126}}
  notes:
    - ${note on the bus}
    - ${note on the addresses}
    - ${note on the reference time}
    - where: End conditions
      printed: The TIU, BIU and juridical connections are established.
      reading: The STM has closed them in step 10.
  start:
    stms: {X: {state: NP, safety_level: "${safety level}", address: "${address}"}}
    mode: ${mode}
    level: L1
    cab: none
  steps:
    - run: on-board steps of 2a.7
  end:
    stms: {X: CS}
    connections: {X: {control: open}}
    mode: ${mode}
    level: L1
    odometer: transmitted
    bench: {Further connections: not established, NTC isolation: not isolated}
stm:
  requirements:
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.3.1.3
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.2.3
    - SUBSET-035 8.2.1.3
    - SUBSET-035 8.2.1.4
    - SUBSET-035 8.3.1.4
    - SUBSET-035 9.2.1.1 (NP to PO, PO to CO, CO to CS)
    - SUBSET-035 9.2.1.2 (1, 2, 4a)
    - SUBSET-035 9.3.1.3 b
    - SUBSET-035 9.3.1.4 b, c
    - SUBSET-035 16.2.1.2
  notes:
    - ${note on the bus}
    - ${note on the data need}
    - ${note on the further connections}
    - where: Steps 3 and 4
      printed: The STM may open the active DMI channel, and step 4 has the answers of TIU and BIU.
      reading: >-
        It learns which channel is active only in step 5, so that step looks at the DMI's address again. Step 4 is left
        to the played functions.
    - ${note on the status}
  start:
    stms: {X: {state: NP}}
    mode: ${mode}
    level: L1
    cab: none
    unanswered: [control]
  steps:
    - run: STM steps of 2a.7
  end:
    stms: {X: CS}
    mode: ${mode}
    level: L1
    bench: {Brake status: available, NTC isolation: not isolated}
