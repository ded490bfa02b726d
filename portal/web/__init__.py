"""The pages around the API, and the guard in front of all of it."""
