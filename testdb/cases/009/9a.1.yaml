format: 1
id: 9a.1
title: An STM that is not active follows the order to FA
purpose: >-
  The on-board orders an STM in PO, CO, DE, CS or HS to the Failure state. The STM must report that state.
origin: unisig
identity: "009"
source: SUBSET-074-2-9 3.1.0, test case 9a.1, page 8
include: [shared-3.1.0.yaml]
notes:
  - where: Message-1
    printed: The variable of STM-14 is NID_STMSTATE.
    reading: It is NID_STMSTATEORDER (SUBSET-058 7.2.7). FA is 8 in both.
  - where: Starting conditions
    printed: Every state, and combinations that hold each of 14 modes and each of four levels at least once.
    reading: >-
      Fifteen combinations. Level NTC is that of another STM, for which NID_NTC 254 stands. Only an STM that needs
      Specific NTC Data enters DE.
values:
  applies: {}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (PO, CO, DE, CS, HS to FA)
    - SUBSET-035 9.2.1.2 (16)
  applies: ${applies}
  variants:
    - - {name: "STM in PO, mode SB", values: {state: PO, mode: SB, level: L0}}
      - {name: "STM in PO, mode SL", values: {state: PO, mode: SL, level: L1}}
      - {name: "STM in PO, mode PS", values: {state: PO, mode: PS, level: L2}}
      - {name: "STM in CO, mode SR", values: {state: CO, mode: SR, level: L1}}
      - {name: "STM in CO, mode SH", values: {state: CO, mode: SH, level: L0}}
      - {name: "STM in CO, mode NL", values: {state: CO, mode: NL, level: NTC 254}}
      - {name: "STM in DE, mode SB", values: {state: DE, mode: SB, level: L2, applies: {needs_data: true}}}
      - {name: "STM in DE, mode UN", values: {state: DE, mode: UN, level: L0, applies: {needs_data: true}}}
      - {name: "STM in CS, mode OS", values: {state: CS, mode: OS, level: L2}}
      - {name: "STM in CS, mode TR", values: {state: CS, mode: TR, level: L1}}
      - {name: "STM in CS, mode PT", values: {state: CS, mode: PT, level: L1}}
      - {name: "STM in CS, mode RV", values: {state: CS, mode: RV, level: L2}}
      - {name: "STM in HS, mode FS", values: {state: HS, mode: FS, level: L1}}
      - {name: "STM in HS, mode LS", values: {state: HS, mode: LS, level: L2}}
      - {name: "STM in HS, mode SN", values: {state: HS, mode: SN, level: NTC 254}}
  start:
    stms: {X: {state: "${state}"}}
    mode: ${mode}
    level: ${level}
  steps:
    - step: 1
      text: The on-board orders the STM to FA, and the STM reports that state
      do:
        - send: order to FA
      expect:
        - message: report of FA
          within: 10s
          text: The STM reports FA
          clause: SUBSET-035 9.2.1.2 (16)
  end:
    stms: {X: FA}
    mode: unchanged
    level: unchanged
    bench: {NTC isolation: unchanged}
