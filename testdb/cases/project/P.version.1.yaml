format: 1
id: P.version.1
title: The on-board refuses an STM of another major version
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  Versions 2 and 3 are the supplier's choice, so the case tries one above and one below all known. Another STM with
  version 4.0 must then be accepted. The standard sets no time, so each output has 5 s.
messages:
  opening: {packets: [STM-1: {N_VERMAJOR: "${major}", N_VERMINOR: 0}, STM-15: {NID_STMSTATE: PO}]}
  any answer: {via: control, packets: [STM-1: {}, STM-2: {}, STM-5: {}]}
onboard:
  requirements: [SUBSET-035 7.1.2.2, SUBSET-035 16.3.1.1]
  provokes: [version-number]
  variants:
    - - {name: version 5.0, values: {major: 5}}
      - {name: version 1.0, values: {major: 1}}
  start:
    stms: {X: {state: NP}, Y: {state: NP}}
  steps:
    - step: 1
      text: STM X connects with version ${major}.0
      do: [connect: control, send: opening]
      expect:
        - {disconnects: control, final: true, text: The on-board disconnects finally, clause: SUBSET-035 7.1.2.2}
        - {no_message: any answer, text: It sends neither its version nor data, clause: SUBSET-035 7.1.2.2}
    - step: 2
      text: STM Y connects with version 4.0
      do: [{connect: control, stm: Y}, {send: opening in PO, stm: Y}]
      expect:
        - {message: version, stm: Y, text: The on-board answers with its version, clause: SUBSET-035 7.1.2.2 b}
