# The cases 10b, 10c, 10d and 10f, which run once for each state of an STM during a mission.
format: 1
include: [shared.yaml]
notes:
  - where: Starting conditions
    printed: Any of several modes, and any level.
    reading: FS in level 1 for an STM in CS or HS. DA needs SN in its own level (SUBSET-035 10.3.2.4, A9).
values:
  each state:
    - - {name: STM in CS, values: {state: CS, mode: FS, level: L1}}
      - {name: STM in HS, values: {state: HS, mode: FS, level: L1}}
      - {name: STM in DA, values: {state: DA, mode: SN, level: "NTC ${STM of the level}"}}
  STM of the level: ${X}
  mission with data:
    stms: {X: {state: "${state}", needs_data: true}}
    mode: ${mode}
    level: ${level}
    train_data: valid
  STM in mission:
    stms: {X: {state: "${state}"}}
    mode: ${mode}
    level: ${level}
    train_data: valid
  all unchanged:
    stms: {X: unchanged}
    mode: unchanged
    signals: {train_data: unchanged}
    bench: ${bench rows}
  only the STM failed:
    stms: {X: FA}
    mode: unchanged
    signals: {train_data: unchanged}
    bench: ${bench rows}
  STM unchanged:
    stms: {X: unchanged}
    connections: {X: {control: open}}
    mode: unchanged
    bench: {Train state: unchanged, Train data: unchanged, Cab status: unchanged}
