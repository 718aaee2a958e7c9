format: 1
id: 7h.2
title: Preliminary requests under ETCS, removed at the border to level 1
purpose: >-
  STM X, in Hot Standby, asks for buttons, indicators, a text, supervision information and a sound. The on-board must
  hold them back until X reports DA beyond the border, follow its later requests, and remove everything when the train
  returns to level 1.
origin: unisig
identity: "007"
source: SUBSET-074-2-7-h 3.0.0, test case 7h.2 (7h.2.0.1.1.0)
include: [shared-approach.yaml]
notes:
  - ${note on UN}
  - ${note on the short text message}
  - ${note on the last report}
  - ${note on the authority}
messages:
  E3: ${FS and CS order}
onboard:
  requirements: ${requirements}
  variants: ["${modes}", "${configurations}"]
  margins:
    - {length: 28s - Ts3a, why: The STM's layout must be there before the train leaves its level.}
  start: ${approach}
  steps:
    - run: steps 1 to 6
    - run: reports DA  # step 7
    - {run: capitals, with: {at: T2 + 8s}}  # step 8
    - {run: higher speeds, with: {at: T2 + 13s}}  # step 9
    - {run: other text, with: {at: T2 + 18s, send: D5}}  # step 10
    - {run: continuous sound, with: {at: T2 + 23s, send: "D6${service}"}}  # step 11
    - {run: border to level 1, with: {at: T2 + 28s, balises: B3, order: E3}}  # step 12
    - {run: reports CS, with: {step: 12a}}
  end: ${back in level 1}
