format: 1
id: 2a.3
title: The STM disconnects from an on-board of an incompatible version
purpose: >-
  The on-board answers the STM with another major version. The STM must close the connection for good, and open no
  other.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.3, page 22
include: [shared.yaml]
values:
  mode: SH
messages:
  2: {packets: [STM-1: {N_VERMAJOR: 5, N_VERMINOR: 0}]}
stm:
  requirements:
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.3.1.3
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.1.2
    - SUBSET-035 7.1.2.1
    - SUBSET-035 7.1.2.3
    - SUBSET-035 7.1.2.4
    - SUBSET-035 8.2.1.3
    - SUBSET-035 9.2.1.1 (NP to PO)
    - SUBSET-035 9.2.1.2 (1)
    - SUBSET-035 9.3.1.3 b
    - SUBSET-035 16.2.1.2
  provokes: [version-check]
  notes:
    - ${note on the bus}
    - where: End conditions
      printed: The STM is in FA or PO.
      reading: With STM Control closed its state cannot be seen. The monitor allows no report but these two.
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
      text: The on-board answers with version 5.0
      at: Topened + 0.5s
      do: [send: 2]
      expect:
        - disconnects: control
          final: true
          within: Ts4
          text: The STM closes the connection finally
          clause: SUBSET-035 7.1.2.4
  end:
    connections: {X: {control: closed, dmi: closed, dmi2: closed, tiu: closed, biu: closed, juridical: closed}}
    mode: SH
