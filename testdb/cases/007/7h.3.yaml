format: 1
id: 7h.3
title: Preliminary requests under ETCS, removed when the STM fails in DA
purpose: >-
  The objects that STM X asked for in Hot Standby appear when it reports DA. It then reports FA. The on-board must
  tell the driver, brake, and remove all of them.
origin: unisig
identity: "007"
source: SUBSET-074-2-7-h 3.0.0, test case 7h.3 (7h.2.0.1.2.0)
include: [shared-approach.yaml]
notes:
  - ${note on UN}
  - ${note on the hidden text}
  - where: Header
    printed: The STM sends further requests in DA before it fails.
    reading: The steps have none, and they are followed.
messages:
  S3: ${FA report}
values:
  text until: Tend
  captions until: Tend
  speeds until: Tend
  sound until: Tend
onboard:
  requirements: ${requirements}
  variants: ["${modes}", "${configurations}"]
  margins:
    - {length: 8s - Ts3a, why: The STM's layout must be there before the STM fails.}
  start: ${approach}
  steps:
    - run: steps 1 to 6
    - run: reports DA  # step 7
    - step: 8
      text: STM X reports FA
      at: T2 + 8s
      name: Tend
      do:
        - send: S3
      expect:
        - ${failure shown}
        - ${brake applied}
        - ${buttons removed}
        - ${indicators removed}
        - ${supervision removed}
        - ${text removed}
        - ${sound stopped}
        - ${ETCS layout back}
    - {run: "text deleted, not hidden", with: {step: 8a, clause: SUBSET-035 13.2.1.2}}
  end: ${failed in level NTC}
