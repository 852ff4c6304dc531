"""The search for a word whose fault model has a burst, a symbol or a shape."""
