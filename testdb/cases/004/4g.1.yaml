format: 1
id: 4g.1
title: A National Trip Procedure outlasts two level transitions
purpose: >-
  STM X trips the train at the border to level NTC Y, and the driver then selects level 0. The on-board must brake,
  enter TR and order STM Y back to CS. When X still reports its trip in UN, the on-board must order it to FA.
origin: unisig
identity: "004"
source: SUBSET-074-2-4 3.1.0, test case 4g.1, page 128
include: [shared.yaml]
balises:
  1:
    - header: ${header}
      packets:
        - Packet 41:
            {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 32767, M_LEVELTR: NTC, NID_NTC: "${Y}", L_ACKLEVELTR: 0,
             levels: [{M_LEVELTR: L0, L_ACKLEVELTR: 0}]}
    - header: ${header}
messages:
  2:
    packets:
      - STM-5: {M_LEVEL: NTC, NID_NTC: "${Y}", M_MODESTM: SN}
      - STM-14: {NID_STMSTATEORDER: C-CS}
  3: {packets: [STM-5: {M_LEVEL: NTC, NID_NTC: "${Y}", M_MODESTM: SN}]}
  5: {packets: [STM-5: {M_LEVEL: L0, M_MODESTM: TR}]}
  6:
    packets:
      - STM-5: {M_LEVEL: L0, M_MODESTM: TR}
      - STM-14: {NID_STMSTATEORDER: U-CS}
  8: {packets: [STM-5: {M_LEVEL: L0, M_MODESTM: UN}]}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (DA to CS, DA to FA, HS to CS)
    - SUBSET-035 10.3.2.4 (A4b, Q16, G4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (A4b, G4a)
    - SUBSET-035 10.3.3.3
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 13.2.1.2
    - SUBSET-026 4.6.3 [38], [62]
  margins:
    - {length: 8s - Ts1, why: the trip of step 3a must still be active when step 4a repeats it}
  notes:
    - where: Starting conditions
      printed: The train is moving, and the DMI shows the objects of STM(1). It stands 2 s after the brake.
      reading: >-
        STM(1) is X and STM(2) is Y. The preliminary test case for 4e brings the objects. The train runs at 5 km/h, and
        stops at 1 m/s² in step 2a.
    - where: Message 1
      printed: The order names level NTC Y alone.
      reading: >-
        It also names level 0, with less priority. The driver is offered only the levels of that table (SUBSET-026
        3.18.4.2.5).
    - where: Step 1
      printed: The driver does not acknowledge level NTC Y.
      reading: The request would keep the driver from the menus, so step 1a acknowledges it (SUBSET-026 5.10.4.1 b).
    - where: Steps 2 and 6
      printed: STM(1) repeats its trip every 2 s.
      reading: >-
        The cycle follows the steps, so that it is known which message comes first in UN: steps 2b, 3a, 4a and 6. No gap
        reaches the 10 s of SUBSET-035 10.13.1.1.
    - where: Message 5
      printed: NID_STM is that of STM(2).
      reading: It goes to STM(1), as its heading and the step say.
    - where: Step 6
      printed: The FA order has 5 s, and the table of delays has Ts2 for it.
      reading: It has 5 s.
    - where: Step 6, DMI
      printed: The objects of STM(1) are deleted.
      reading: They may be out of sight already, since the level is 0.
    - ${note on silence}
    - where: End conditions
      printed: The DMI, TIU, BIU and juridical connections are not established.
      reading: No step closes them, and SUBSET-035 does not ask the on-board to. They are not judged.
      open: true
  start:
    stms:
      X: {state: DA, connections: [dmi, tiu, biu, juridical]}
      Y: {state: HS}
    mode: SN
    level: NTC ${X}
    speed: 5
  steps:
    - run: preliminary test case for 4e
    - step: 1
      text: The train passes the border to level NTC Y
      name: Tcase
      do: [balises: 1]
      expect:
        - message: 2
          within: Ts0
          time: T1
          text: The on-board reports level NTC Y to STM X and orders it to CS conditionally
          clause: SUBSET-035 10.3.2.4 (A4b), 10.3.2.7, 10.5.1.1 a
        - {message: 3, stm: Y, text: The on-board reports level NTC Y to STM Y, clause: SUBSET-035 10.5.1.1 a}
    - step: 1a
      text: The driver acknowledges the level
      at: T1
      do: [press: ack]
    - step: 2
      text: STM X reports a National Trip Procedure
      at: T1 + 1s
      name: T2
      do: [send: national trip]
      expect:
        - signal: emergency_brake
          becomes: true
          within: 1s
          until: T9
          time: T3
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.3
    - step: 2a
      text: The train stops
      at: T3
      do: [{signal: motion, value: {speed: 0, acceleration: 1}}]
    - {step: 2b, text: STM X repeats its trip, at: T2 + 2s, do: [send: national trip]}
    - step: 3
      text: At standstill the driver selects level 0
      at: T3 + 2s
      name: T4
      do: [press: "level:L0"]
      expect:
        - signal: dmi_status
          becomes: {acknowledge: trip}
          within: Ts1
          time: T5
          text: The driver is asked to acknowledge the trip
          clause: SUBSET-026 4.6.3 [38]
        - {message: 5, text: The on-board reports TR in level 0 to STM X, clause: SUBSET-035 10.5.1.1 a}
        - message: 6
          stm: Y
          time: T6
          text: The on-board reports TR in level 0 to STM Y and orders it to CS
          clause: SUBSET-035 10.3.2.4 (G4a), 10.3.2.7, 10.5.1.1 a
    - {step: 3a, text: STM X repeats its trip, at: T4, do: [send: national trip]}
    - step: 4
      text: STM Y reports CS
      at: T6 + 1s
      do: [{send: CS report, stm: Y}]
    - {step: 4a, text: STM X repeats its trip, at: T5 + 1s, do: [send: national trip]}
    - step: 5
      text: The driver acknowledges the trip
      at: T5 + 2s
      name: T8
      do: [press: ack]
      expect:
        - message: 8
          time: Tunfitted
          text: The on-board reports UN to STM X
          clause: SUBSET-026 4.6.3 [62], SUBSET-035 10.5.1.1 a
        - {message: 8, stm: Y, text: The on-board reports UN to STM Y, clause: SUBSET-035 10.5.1.1 a}
    - step: 6
      text: STM X repeats its trip
      at: Tunfitted + 1s
      name: T9
      do: [send: national trip]
      expect:
        - {message: FA order, time: Tfailed, text: The on-board orders STM X to FA, clause: SUBSET-035 10.3.2.4 (Q16)}
        - {signal: dmi_buttons, shows: [], until: END, text: The STM's buttons are gone, clause: &gone SUBSET-035 13.2.1.2}
        - {signal: dmi_indicators, shows: [], until: END, text: The STM's indicators are gone, clause: *gone}
        - {signal: dmi_supervision, shows: {absent: true}, until: END, text: The STM's speeds are gone, clause: *gone}
        - {signal: dmi_sounds, shows: [], until: END, text: The STM's sound has stopped, clause: *gone}
        - signal: dmi_texts
          becomes: {contains: [text: "${X.name} failed"], without: "${text of the STM}"}
          until: END
          text: The STM's texts are gone, and the DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.1, 13.2.1.2
        - {signal: emergency_brake, becomes: false, text: The emergency brake is released, clause: SUBSET-035 10.3.3.3}
    - step: 6a
      text: STM X has been ordered to FA
      at: Tfailed + 1ms
      expect:
        - ${nothing more}
  end:
    stms: {X: FA, Y: CS}
    mode: UN
    level: L0
    signals: {train_data: unchanged, emergency_brake: false}
    bench: {Train state: standstill, "Direction controller, cab and NTC isolation": unchanged}
