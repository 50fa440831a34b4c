"""What is worked out from a run for the screen, and kept while it holds. Start with `analyses`."""
