"""The searches for disk codes: over R_p, over GF(256), and for a demand."""

MOST_DATA_COLUMNS = 124
"""Without a demand."""

MOST_DISKS, MOST_PARITIES = 255, 32
"""With a demand. Each disk has a non-zero byte for its point."""
