"""Summaries of many results, and a ship's message."""
