"""What every part of the REST API shares. It knows no model."""
