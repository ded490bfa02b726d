"""Bridges, buildings and other assets, their model versions and their elements."""
