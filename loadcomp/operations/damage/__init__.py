"""A ship's own damage cases, and a casualty."""
