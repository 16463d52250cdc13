"""A part becomes a failure rate."""
