"""What is proven of a code, as data, and the one judge that turns it into a status."""
