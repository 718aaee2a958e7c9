# What all cases of identity 009 have in common. Model-labelled transcription of SUBSET-074-2, identity 009.
format: 1
notes:
  - where: Identity 009
    printed: Baseline 2, with version 3.0.z, clauses in chapters 4 and 7 of SUBSET-035, and "level STM".
    reading: >-
      The case runs on version 4.0, in which its packets have the same bits, and level STM is level NTC. The
      requirements give the printed clauses, marked Baseline 2, and those of SUBSET-035 3.2.0.
  - where: Steps
    printed: No times.
    reading: A state report has the 10 s of SUBSET-035 10.3.2.4 (C16). Every other output has 5 s.
