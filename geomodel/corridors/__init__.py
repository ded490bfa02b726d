"""Tunnels and roads, and the ground that they pass through."""
