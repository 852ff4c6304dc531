"""The search for the linear code of greatest distance at a length and dimension."""
