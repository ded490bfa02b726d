"""What lies around a project's own data: base maps, overlays, the relief and saved views."""
