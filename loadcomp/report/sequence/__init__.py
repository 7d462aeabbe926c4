"""A verified sequence, on paper and in the terminal."""
