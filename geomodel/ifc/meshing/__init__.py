"""Triangles for IFC's representation items: by our own code where it can, else by OpenCASCADE.

All but `items` and `bodies` work in the file's own length unit.
"""
