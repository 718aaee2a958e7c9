format: 1
id: 7h.4
title: Preliminary requests under ETCS, never shown as the STM fails in HS
purpose: >-
  STM X asks for its objects in Hot Standby, and answers the DA order with FA. The on-board must tell the driver,
  brake, and never show what X asked for.
origin: unisig
identity: "007"
source: SUBSET-074-2-7-h 3.0.0, test case 7h.4 (7h.2.0.2.0)
include: [shared-approach.yaml]
notes:
  - ${note on UN}
  - ${note on the hidden text}
  - where: Step 7
    printed: No output on the bus.
    reading: >-
      No FA order may follow the report (SUBSET-035 10.3.2.6.2). Without that, an on-board that overlooks the report
      would pass, since the DA order times out 2 s later with the same message and brake.
messages:
  FA order:
    packets:
      - STM-14: {NID_STMSTATEORDER: FA}
  S2: ${FA report}
values:
  hidden until: Tend
onboard:
  requirements: ${requirements}
  variants: ["${modes}", "${configurations}"]
  margins:
    - {length: 3s - Ts3a, why: The STM's layout must be there before the STM fails.}
  start: ${approach}
  steps:
    - run: steps 1 to 6
    - {run: fails in HS, with: {hidden until: Tend + 5s, hidden clause: "SUBSET-035 13.2.1.1, 13.2.1.6"}}
    - {run: "text deleted, not hidden", with: {step: 7a, clause: SUBSET-035 13.2.1.6}}
  end: ${failed in level NTC}
runs:
  fails in HS:
    - step: 7
      text: STM X reports FA in place of DA
      at: T2 + 3s
      name: Tend
      do:
        - send: S2
      expect:
        - ${failure shown}
        - ${brake applied}
        - no_message: FA order
          for: 5s
          text: The on-board acts on the report, and does not order STM X to FA
          clause: SUBSET-035 10.3.2.6.2
        - ${no buttons}
        - ${no indicators}
        - ${no text}
        - ${no supervision}
        - ${no sound}
        - ${ETCS layout back}
