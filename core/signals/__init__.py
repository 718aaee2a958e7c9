"""The signals: all that passes between bench and device off the STM bus."""
