format: 1
id: 10b.5
title: >-
  Data entry in a mission: the cab is closed
purpose: The cab is closed while the data window is open. The on-board must send STOP.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10b.5, page 113
include: [shared-mission.yaml, shared-4e-4f.yaml]
notes:
  - where: End conditions
    printed: The STM state, the mode and the train data are unchanged.
    reading: >-
      Closing the cab leads to SB (SUBSET-026 4.6.3). An STM in HS or DA is then ordered to CS (SUBSET-035 10.3.2.4,
      E4a), and the train data are to be revalidated (SUBSET-026 4.10).
onboard:
  requirements:
    - SUBSET-035 10.4.1.7
    - SUBSET-035 10.7.2.1
    - SUBSET-035 10.7.3.8
    - SUBSET-035 10.7.4.1
    - SUBSET-035 10.7.4.2
    - SUBSET-035 10.7.4.3 c
    - SUBSET-035 10.7.4.6
    - SUBSET-035 10.7.4.9 a
  notes:
    - ${the data window}
  variants: ${each state}
  start:
    stms: {X: {state: "${state}", needs_data: true, entry_title: "${title}"}}
    mode: ${mode}
    level: ${level}
    train_data: valid
  steps:
    - {run: train data, with: {time: T1}}
    - {run: request, with: {step: 2, at: T1 + 8s, send: 4f}}
    - {run: driver selects, with: {step: 3, name: T2, at: T1 + 8s + Ts2}}
    - {run: cab closed, with: {step: 4, at: T2 + 5s}}
  end:
    stms: {X: CS}
    mode: SB
    signals: {train_data: revalidate}
    bench: {Train state: unchanged, Cab status: no cab active}
