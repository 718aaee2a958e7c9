format: 1
id: P.status.2
title: Every STM is told when the BTM alarm changes
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An alarm begins, the antenna enters an announced big metal mass and leaves it, and the alarm ends. The standard sets
  no time, so each message has 5 s.
messages:
  alarm: {packets: [STM-47: {Q_BTM_ALARM: alarm, Q_BMM_ANNOUNCED: no-BMM}]}
  alarm over metal: {packets: [STM-47: {Q_BTM_ALARM: alarm, Q_BMM_ANNOUNCED: BMM}]}
  no alarm: {packets: [STM-47: {Q_BTM_ALARM: no-alarm}]}
onboard:
  requirements: [SUBSET-035 10.16.1.1]
  start:
    stms: {X: {state: DA}, Y: {state: CS}}
    mode: SN
    level: NTC ${X}
    inputs: {btm_alarm: false, big_metal_mass: false}
  steps:
    - step: 1
      text: The BTM raises an alarm
      do: [{signal: btm_alarm, value: true}]
      expect:
        - {message: alarm, text: STM X is told of the alarm, clause: SUBSET-035 10.16.1.1 a}
        - {message: alarm, stm: Y, text: STM Y is told so too, clause: SUBSET-035 10.16.1.1 a}
    - step: 2
      text: The antenna enters an announced big metal mass
      do: [{signal: big_metal_mass, value: true}]
      expect:
        - {message: alarm over metal, text: STM X is told of it, clause: SUBSET-035 10.16.1.1 a}
    - step: 3
      text: The antenna leaves it
      do: [{signal: big_metal_mass, value: false}]
      expect:
        - {message: alarm, text: STM X is told of that, clause: SUBSET-035 10.16.1.1 a}
    - step: 4
      text: The alarm ends
      do: [{signal: btm_alarm, value: false}]
      expect:
        - {message: no alarm, text: STM X is told of its end, clause: SUBSET-035 10.16.1.1 a}
