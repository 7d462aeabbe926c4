"""What reports for a terminal are made of."""
