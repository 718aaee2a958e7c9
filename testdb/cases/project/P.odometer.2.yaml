format: 1
id: P.odometer.2
title: The odometer repeats its version and parameters
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An STM that starts late must still get both from the multicast. The standard asks for a repetition but sets no period.
  Since that may be far longer than a reaction time, each has 60 s.
messages:
  parameters: {packets: [STM-9: {}]}
onboard:
  requirements: [SUBSET-035 7.2.1.3, SUBSET-035 12.1.1.7, SUBSET-035 12.4.1.1]
  start:
    stms: {X: {state: NP}}
  steps:
    - step: 1
      text: STM X starts after the on-board, and connects
      do: [connect: control, send: opening in PO]
      expect:
        - {message: version, via: odometer, within: 60s, text: The version is multicast, clause: SUBSET-035 7.2.1.3}
        - {message: parameters, within: 60s, text: The parameters are multicast, clause: SUBSET-035 12.4.1.1}
