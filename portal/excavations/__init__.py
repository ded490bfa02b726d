"""Pits and their supports, in the project's ground."""
