"""The lab's background jobs, and its charts, pictures and files."""
