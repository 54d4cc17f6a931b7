"""What is added to the Flask server: health, password, limits, compression and the warm-up."""
