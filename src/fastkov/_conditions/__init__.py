"""The values of the parameters for which an equation has a Liouvillian solution."""
