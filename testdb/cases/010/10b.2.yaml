format: 1
id: 10b.2
title: >-
  Data entry in a mission: the STM does not answer the train data
purpose: >-
  The STM stays silent after START and the train data. When 10 s have passed, the on-board must send STOP and order it
  to FA.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10b.2, page 99
include: [shared-mission.yaml, shared-entry.yaml]
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CS, HS, DA to FA)
    - SUBSET-035 10.3.2.4 (O16)
    - SUBSET-035 10.4.1.7
    - SUBSET-035 10.7.4.1
    - SUBSET-035 10.7.4.2
    - SUBSET-035 10.7.4.3 b
    - SUBSET-035 10.7.4.9 a
  variants: ${each state}
  provokes: [data-entry-timeout]
  start: ${mission with data}
  steps:
    - {run: train data, with: {time: T1}}
    - {run: no answer, with: {step: 2, at: T1}}
  end: ${only the STM failed}
