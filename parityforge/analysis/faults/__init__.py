"""What a word's exported decoder makes of each class of fault."""
