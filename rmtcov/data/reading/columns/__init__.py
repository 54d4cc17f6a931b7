"""The role of each column: time, name, series or other."""
