"""Limits on sensors, the alarms that they raise, and who is told."""
