"""The websocket that brings a project's changes and readings to open browsers."""
