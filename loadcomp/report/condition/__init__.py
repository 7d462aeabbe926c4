"""One loading condition, on paper and in the terminal."""
