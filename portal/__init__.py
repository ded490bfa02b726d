"""The Django site and the `lithospan` command. Nothing in this package is a public interface."""
