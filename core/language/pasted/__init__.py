"""The forms in which tools and languages print bytes. `core.language.hexinput` chooses among them."""
