"""Errors in a binary word, by kind: listing them, telling them apart, and counting outcomes."""
