"""The config: composing it, the overrides that users type, and the one that a run stored."""
