# What the cases of identity 008 have in common. Model-labelled transcription of SUBSET-074-2-8 3.1.0.
format: 1
messages:
  SC1:
    via: control
    packets:
      - STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}
      - STM-15: {NID_STMSTATE: PO}
  EC1:
    via: control
    packets:
      - STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}
runs:
  power on:
    - step: 1
      text: The STM is switched on and connects to the STM Control Function
      do:
        - connect: control
        - send: SC1
      expect:
        - message: EC1
          within: 5s
          time: T1
          text: The on-board answers with version 4.0
          clause: SUBSET-035 7.1.2.2 b
values:
  bench rows:
    Train state: unchanged
    NTC isolation status: not isolated
