"""A user's own search: the spec that they subclass, its plan, and how their code travels."""
