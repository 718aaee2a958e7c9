format: 1
id: 2a.1
title: The on-board disconnects an STM of an incompatible version
purpose: >-
  In UN an STM connects with a major version below or above those that the on-board supports, at each safety level.
  The on-board must close the connection for good.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.1, page 13
include: [shared.yaml]
values:
  mode: UN
messages:
  1: {packets: [STM-1: {N_VERMAJOR: "${major}", N_VERMINOR: 0}, STM-15: {NID_STMSTATE: PO}]}
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 a (UN)
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.3.1.3
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.2.2 a, c
    - SUBSET-035 10.3.3.7
    - SUBSET-035 16.2.1.2
  variants:
    - - {name: lower version, values: {major: 1}}
      - {name: higher version, values: {major: 5}}
    - - {name: SL 4, values: {safety level: 4}}
      - {name: SL 2, values: {safety level: 2}}
      - {name: SL 0, values: {safety level: 0}}
  provokes: [version-number]
  notes:
    - ${note on the bus}
    - where: Message 1
      printed: A lower and a higher version.
      reading: Versions 2 and 3 are the supplier's choice (SUBSET-035 16.3.1), so they are 1.0 and 5.0.
  start:
    stms: {X: {state: NP, safety_level: "${safety level}"}}
    mode: ${mode}
    level: L0
  steps:
    - step: 1
      text: STM X connects with version ${major}.0
      do: [connect: control, send: 1]
      expect:
        - disconnects: control
          final: true
          within: Ts1
          text: The on-board closes the connection finally
          clause: SUBSET-035 7.1.2.2 a, c
  end:
    connections: {X: {control: closed}}
    mode: UN
    bench: {STM state: PO, Further connections: not established, NTC isolation: not isolated}
