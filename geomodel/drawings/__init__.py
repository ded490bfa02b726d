"""Sheets for reports, as vector PDF and SVG."""
