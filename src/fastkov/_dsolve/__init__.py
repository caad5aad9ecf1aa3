"""General solutions: right-hand sides, Riccati equations, initial and boundary conditions."""
