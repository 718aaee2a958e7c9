format: 1
id: P.bus.16
title: Connections run at every safety level, and where STM-2 has put them
origin: project
source: STM Bench's own case, written from SUBSET-057 3.1.0 and SUBSET-056 3.0.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An on-board function must take every level up to its own, so STM X tries SL 0 at the TIU and SL 2 at the BIU, which is
  taken to have at least that. An STM is told other addresses and lower levels. The standard sets no time, so each
  answer has 5 s.
onboard:
  requirements: [SUBSET-035 6.2.1.3, SUBSET-057 5.5.1.5, SUBSET-057 5.5.1.7]
  applies: {bus: true}
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: STM X connects to the TIU at SL 0
      do: [{connect: tiu, safety_level: 0}, {send: opening in CS, via: tiu}]
      expect:
        - {route: tiu, safety_level: 0, text: The on-board answers at that level, clause: SUBSET-035 6.2.1.3}
    - step: 2
      text: STM X connects to the BIU at SL 2
      do: [{connect: biu, safety_level: 2}, {send: opening in CS, via: biu}]
      expect:
        - {route: biu, safety_level: 2, text: The on-board answers at that level, clause: SUBSET-035 6.2.1.3}
    - step: 3
      text: No message is sent for 12 s
      expect:
        - {no_disconnect: tiu, for: 12s, text: The TIU connection stays open, clause: SUBSET-057 5.2.6}
        - {no_disconnect: biu, for: 12s, text: The BIU connection stays open, clause: SUBSET-057 5.2.6}
stm:
  requirements: [SUBSET-035 6.3.1.3, SUBSET-035 10.1.1.4]
  applies: {bus: true}
  start:
    stms: {X: {state: DA, connections: [dmi, biu]}}
    mode: SN
    level: NTC ${X}
    functions: {dmi1: {address: 5, safety_level: 0}, biu: {address: 7, safety_level: 2}, odometer: {address: 9}}
  steps:
    - step: 1
      text: The STM has been told address 5 and SL 0 for the DMI, and address 7 and SL 2 for the BIU
      expect:
        - {route: dmi, text: Its DMI connection is as told, clause: SUBSET-035 6.3.1.3}
        - {route: biu, text: Its BIU connection is as told, clause: SUBSET-035 6.3.1.3}
        - {no_disconnect: dmi, for: 12s, text: The DMI connection stays open, clause: SUBSET-057 5.2.6}
        - {no_disconnect: biu, for: 12s, text: The BIU connection stays open, clause: SUBSET-057 5.2.6}
