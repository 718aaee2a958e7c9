# What the cases of identity 006 have in common. Model-labelled transcription of SUBSET-074-2-6 3.1.0.
format: 1
messages:
  odometer parameters: {packets: [STM-9: {}]}
  standstill: {packets: [STM-8: {V_MAX: 0, V_EST: 0, V_MIN: 0}]}
  reading: {packets: [STM-8: {}]}
  emergency brake not available: {packets: [STM-136: {M_BIEB_STATUS: {not: 0b10}}]}
values:
  header: {Q_UPDOWN: 1, M_VERSION: 0b0100000, Q_MEDIA: 0, M_DUP: 0, M_MCOUNT: 255}
  # N_LITER 16, then "ETCS airgap data".
  airgap data: "1045544353206169726761702064617461"
  parameters repeated:
    message: odometer parameters
    within: 7s
    text: The odometer repeats its parameters
    clause: SUBSET-035 12.1.1.7, 12.4.1.1
  emergency brake stays available:
    no_message: emergency brake not available
    until: END
    text: The emergency brake stays available
    clause: SUBSET-035 11.1.1.3 a
  note on the traction:
    where: The traction cut-off
    printed: STM-139 tells that the traction is off.
    reading: >-
      That status is an input from the train. The bench plays the train, and takes the traction away in a lettered step
      once the cut-off is commanded.
  note on the power:
    where: Step 1
    printed: The table of delays counts Ts9, Ts10 and Ts11 from power-on.
    reading: >-
      The starting conditions have the on-board in SL with its STM in DA, so it has power already. They count from step
      1.
  note on the steady speed:
    where: Step 4
    printed: Message 5 is read as the train reaches 20 m/s.
    reading: >-
      A reading is up to one cycle old, so it could still be of the acceleration, and differ from message 6 by more than
      1 km/h. It is read 2 s later, and step 5 moves with it.
  note on the displayed speed:
    where: Step 5, DMI
    printed: The speed shown is that of V_EST, within 1 km/h.
    reading: >-
      In SL all desks are closed, and no speed is shown (SUBSET-026 4.7.2). That is not judged. The monitor holds V_EST
      to the speed of the train.
    open: true
  note on the readings:
    where: Steps 2 and 3
    printed: They are timed from T0.
    reading: They are timed from message 1, so that this is from before the balise whatever the odometer's cycle.
