"""A ship's own data: her manual, her limits, and their audit and certificate."""
