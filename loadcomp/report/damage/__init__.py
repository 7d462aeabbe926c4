"""A ship's damage cases, and a casualty."""
