"""What can be taken away from a run: tables, graph files, pictures and an animation."""
