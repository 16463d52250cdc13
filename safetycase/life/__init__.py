"""Life laws, and rates that depend on age."""
