"""Speed and memory, beside a peer where there is one. docs/benchmarks.md has the method."""
