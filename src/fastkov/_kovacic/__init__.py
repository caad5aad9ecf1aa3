"""The decision: local data, exponential solutions, invariants, certificate and group."""
