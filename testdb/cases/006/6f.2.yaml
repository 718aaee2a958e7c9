format: 1
id: 6f.2
title: The odometer follows a train that runs in the negative direction
purpose: >-
  In SL the train stands, gains speed at 1 m/s² and then holds 20 m/s, backward as seen from cab A. The odometer must
  give negative speeds within their bounds, and repeat its parameters. Speeds are in cm/s, so 28 is 1 km/h.
origin: unisig
identity: "006"
source: SUBSET-074-2-6 3.1.0, test case 6f.2, page 74
include: [shared.yaml]
messages:
  3: {packets: [STM-8: {V_MAX: {max: 0}, V_EST: {max: 0}, V_MIN: {max: 0}}]}
  4: &moving {packets: [STM-8: {V_MAX: {max: -1}, V_EST: {max: -1}, V_MIN: {max: -1}}]}
  5: *moving
  6: *moving
onboard:
  requirements:
    - SUBSET-035 12.1.1.2
    - SUBSET-035 12.1.1.3
    - SUBSET-035 12.1.1.5
    - SUBSET-035 12.1.1.7
    - SUBSET-035 12.2.1.1
    - SUBSET-035 12.3.1.6
    - SUBSET-035 12.4.1.1
  notes:
    - ${note on the power}
    - ${note on the steady speed}
    - where: Step 5
      printed: The speeds of message 6 are at most those of message 5.
      reading: >-
        At a steady speed that would fail an odometer for its noise. They may differ by 1 km/h either way, as in 6f.1.
      open: true
    - ${note on the displayed speed}
  start:
    stms: {X: {state: DA}}
    mode: SL
    level: NTC ${X}
    cab: none
    inputs: {direction: backward}
  steps:
    - step: 1
      text: The train stands
      expect:
        - {message: standstill, within: Ts9, text: The odometer reports standstill, clause: SUBSET-035 12.1.1.2}
        - {message: odometer parameters, within: Ts10, text: It sends its parameters, clause: SUBSET-035 12.1.1.7}
    - step: 2
      text: The train moves off at 1 m/s²
      at: T0 + max(Ts9, Ts10, Ts11)
      name: T1
      do: [{signal: motion, value: {speed: 72, acceleration: 1}}]
      expect:
        - {message: 3, time: T3, text: The speeds are negative or 0, clause: SUBSET-035 12.1.1.5}
        - ${parameters repeated}
    - step: 3
      text: The train gains speed
      at: T1 + 7s
      expect:
        - message: 4
          compare:
            - D_MIN <= D_EST <= D_MAX
            - V_MIN <= V_EST <= V_MAX
            - V_MAX < T3.V_MAX
            - V_EST < T3.V_EST
            - V_MIN < T3.V_MIN
          time: T4
          text: The speeds are negative and have grown
          clause: SUBSET-035 12.1.1.5, 12.2.1.1
        - ${parameters repeated}
    - step: 4
      text: The train has reached 20 m/s
      at: T1 + 22s
      expect:
        - message: 5
          compare:
            - D_MIN <= D_EST <= D_MAX
            - V_MIN <= V_EST <= V_MAX
            - V_MAX < T4.V_MAX
            - V_EST < T4.V_EST
            - V_MIN < T4.V_MIN
          time: T5
          text: The speeds have grown again
          clause: SUBSET-035 12.1.1.5, 12.2.1.1
        - ${parameters repeated}
    - step: 5
      text: The train holds its speed
      at: T1 + 29s
      expect:
        - message: 6
          compare:
            - D_MIN <= D_EST <= D_MAX
            - V_MIN <= V_EST <= V_MAX
            - T5.V_MAX - 28 <= V_MAX <= T5.V_MAX + 28
            - T5.V_EST - 28 <= V_EST <= T5.V_EST + 28
            - T5.V_MIN - 28 <= V_MIN <= T5.V_MIN + 28
          text: The speeds are the same, within 1 km/h
          clause: SUBSET-035 12.1.1.5, 12.2.1.1
        - ${parameters repeated}
  end:
    stms: {X: DA}
    mode: unchanged
    level: unchanged
    bench: {Train state: moving, Cab: unchanged}
