"""The seal on a ship's data, and whom this computer trusts."""
