"""Ground models: contacts interpolated between boreholes, and the solids between them."""
