"""The kinds of limiting law, one to a file. `base` says what each must offer."""
