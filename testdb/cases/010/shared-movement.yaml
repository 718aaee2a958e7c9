# The four rows of 10a.2 and 10b.1 in which the train moves during the data entry. They count on from the row before.
format: 1
include: [shared-entry.yaml]
notes:
  - where: The steps in which the train moves
    printed: The brake is commanded, and its acknowledgement is requested at standstill.
    reading: >-
      The brakes must be released at the start, and the command must last until the acknowledgement (SUBSET-026
      3.14.1.7.3). A device may detect standstill a little early, so the request is premature only above 3.6 km/h.
  - where: The step in which the train starts to move
    printed: It accelerates to 18 km/h, while the table of delays defines Ts17 for a train that accelerates to 3 km/h.
    reading: The train moves as the step says. Ts17 counts from the start of the movement in both.
runs:
  train moves:
    - text: The train accelerates at 1 m/s² to 18 km/h
      at: ${at}
      name: ${moves}
      do:
        - {signal: motion, value: {speed: 18, acceleration: 1}}
      expect:
        - signal: brake
          becomes: true
          within: Ts17
          until: ${acknowledged}
          text: The on-board commands the emergency or the service brake, until the driver acknowledges
          clause: SUBSET-035 10.7.3.9
    - text: The train slows down at 1 m/s²
      at: ${moves} + 5s
      do:
        - {signal: motion, value: {speed: 0, acceleration: 1}}
      expect:
        - signal: dmi_status
          never: {acknowledge: brake}
          for: 4s
          text: The DMI does not ask to acknowledge the brake while the train moves
          clause: SUBSET-026 3.14.1.7.3
    - text: The train comes to a standstill
      at: ${moves} + 10s
      name: ${stands}
      expect:
        - signal: dmi_status
          shows: {acknowledge: brake}
          within: Ts3
          text: The DMI asks the driver to acknowledge the brake
          clause: SUBSET-035 10.7.3.9
    - text: The driver acknowledges the brake
      at: ${stands} + Ts3
      name: ${acknowledged}
      do:
        - press: ack
      expect:
        - signal: brake
          becomes: false
          within: Ts9
          text: The on-board releases the brake
          clause: SUBSET-035 10.7.3.9
        - signal: dmi_window
          shows: {name: ntc_selection, buttons: {contains: [{id: "ntc:${X}", enabled: true}]}}
          within: Ts9
          text: The NTC data entry selection window shows the button ${X.name} as enabled
          clause: SUBSET-035 10.7.4.6
values:
  brake while the train moves:
    length: 10s - Ts17
    why: the train stands again 10 s after it began to move
