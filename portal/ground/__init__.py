"""The ground model of a project, rebuilt whenever its boreholes change."""
