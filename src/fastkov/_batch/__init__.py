"""Many equations, in worker processes."""
