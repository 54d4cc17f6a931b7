"""The compiled inner loops: one equation, solved point by point. See docs/theory.md."""
