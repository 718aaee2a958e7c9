format: 1
id: 3h.1
title: Closing the desk takes an STM from HS back to CS
purpose: >-
  Level NTC X is announced and its STM is in HS. The train stops before the border and the driver closes the desk. The
  on-board must enter SB and order the STM to CS.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3h.1, page 227
include: [shared.yaml]
messages:
  standstill: {packets: [STM-8: {V_EST: 0}]}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (E4a)
    - SUBSET-035 10.3.2.4 (E4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (E4a)
  notes:
    - ${note on the standstill}
    - where: End conditions
      printed: The train state and the train data are unchanged.
      reading: Step 4 stops the train, and entering SB leaves the train data to be revalidated (SUBSET-026 4.10).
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
        - {message: HS order, within: 1.5s, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: STM X reports HS
      at: T0 + 5s
      do: [send: HS report]
      expect:
        - ${no FA order}
    - step: 3
      text: The driver acknowledges the level
      at: T0 + 7s
      do: [press: ack]
      expect:
        - ${no FA order}
    - step: 4
      text: The driver stops the train at 1 m/s²
      at: T0 + 10s
      do: [{signal: motion, value: {speed: 0, acceleration: 1}}]
      expect:
        - {message: standstill, within: 10s + 1s, text: The odometer shows the standstill, clause: SUBSET-035 12.2.1.1}
    - step: 5
      text: The driver closes the desk
      at: T0 + 25s
      do: [{signal: cab, value: none}]
      expect:
        - message: CS order and SB
          within: Ts9
          time: T1
          text: The on-board orders STM X to CS and reports SB
          clause: SUBSET-035 10.3.2.4 (E4a), 10.3.2.7
    - step: 6
      text: STM X reports CS
      at: T1 + 2s
      do: [send: CS report]
      expect:
        - ${no FA order}
  end:
    stms: {X: CS}
    mode: SB
    level: L1
    signals: {train_data: revalidate}
    bench: {Train state: standstill, Cab: none, NTC isolation: none}
