"""Tests for common signals, correlation across time and leads, each with its own noise."""
