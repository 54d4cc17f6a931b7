"""Arithmetic that several analyses share. It knows no panel and writes no sentence."""
