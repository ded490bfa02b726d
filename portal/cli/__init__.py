"""The `lithospan` command. Its file commands start without Django."""
