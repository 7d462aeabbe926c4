"""Planning for the condition on the screen: ballast to cure it, or cargo to load."""
