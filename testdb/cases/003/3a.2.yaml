format: 1
id: 3a.2
title: An STM that does not report HS is ordered to FA
purpose: Level NTC X is announced, and STM X ignores the order to HS. After 10 s the on-board must order it to FA.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3a.2, page 29
include: [shared.yaml]
values:
  distance: 320
onboard:
  requirements:
    - SUBSET-035 10.1.1.3
    - SUBSET-035 10.2.1.2 a
    - SUBSET-035 10.3.2.2 (A6, C16)
    - SUBSET-035 10.3.2.4 (A6, C16)
    - SUBSET-035 10.3.2.6
  provokes: [state-report-timeout]
  notes:
    - ${note on the distance}
    - where: Step 3
      printed: At T1 + 11s no FA order comes, though that of step 2 has until T1 + 15s.
      reading: The step waits for that order, and no further one may follow.
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The train passes the announcement of level NTC X
      do: [balises: announcement]
      expect:
        - {message: HS order, time: T1, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: STM X does not report HS
      at: T1
      expect:
        - message: FA order
          not_before: 10s
          within: 10s + 5s
          time: T2
          text: The on-board orders STM X to FA
          clause: SUBSET-035 10.3.2.4 (C16)
    - step: 3
      text: The driver acknowledges the level
      at: max(T1 + 11s, T2 + 1s)
      do: [press: ack]
      expect:
        - {no_message: FA order, text: STM X gets no further order to FA, clause: SUBSET-035 10.3.2.2}
  end:
    stms: {X: FA}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: ${moving}
