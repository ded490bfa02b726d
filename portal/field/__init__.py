"""Boreholes that are logged on tablets, and their way into the project."""
