# A case of format 1. Every later release must read it: do not edit it.
format: 1
id: lab.7.10
title: Brake test at Zürich, mode ${mode}
identity: 010
values:
  limit: 1.5 s
messages:
  failure:
    packets:
      - STM-15: {NID_STMSTATE: FA}
  unused:
    packets:
      - STM-15: {NID_STMSTATE: CS}
runs:
  watch:
    - text: NO
      expect:
        - {signal: emergency_brake, shows: "${applied}", within: "${limit}"}
onboard:
  requirements: [SUBSET-035 10.3.3.4]
  variants:
    - [{name: SN, values: {mode: SN, braked: true}}, {name: NL, values: {mode: NL, braked: off}}]
  start:
    stms: {X: {state: DA}}
    mode: ${mode}
    level: NTC ${X}
    signals: {emergency_brake: false}
  steps:
    - step: 1
      text: ${X.name} reports its failure
      do:
        - send: failure
    - run: watch
      with: {applied: "${braked}"}
  end:
    stms: {X: FA}
