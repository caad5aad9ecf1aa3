"""`first_integrals`: reading the equation, and presenting what `_darboux` finds."""
