"""What moves in the data: waves, standing cycles, the slowest mode and predictability."""
