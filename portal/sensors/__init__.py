"""Sensors, their stored readings, and replays of those."""
