"""Tunnels and roads through a project's ground."""
