format: 1
id: 3a.3
title: An STM in CS fails on an order to CO
purpose: >-
  The on-board orders an STM in CS to CO, which the table of transitions does not allow. The STM must go to FA.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3a.3, page 36
include: [shared.yaml]
messages:
  CO order: {packets: [STM-14: {NID_STMSTATEORDER: CO}]}
stm:
  requirements:
    - SUBSET-035 9.3.1.2
  provokes: [order-not-allowed, order-unfounded]
  notes:
    - where: Step 1
      printed: The description orders HS, and message S2 goes from the on-board to the STM.
      reading: The order is CO, as the header and the input have it. The report comes from the STM.
    - where: Message EC1
      printed: NID_STMSTATEORDER is 3, called CO.
      reading: That value is DE. The bench sends 2, which is CO (SUBSET-058 8.1.75).
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The on-board orders the STM to CO
      do: [send: CO order]
      expect:
        - {message: FA report, within: Ts15, text: The STM reports FA, clause: SUBSET-035 9.3.1.2}
  end:
    stms: {X: FA}
    mode: FS
    level: L1
    bench: ${the on-board's side}
