"""The test adaptor of SUBSET-094 chapter 8: its messages, the juridical records in them, and the facility's end."""
