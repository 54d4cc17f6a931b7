"""The kinds of limiting law, one to a file."""
