"""What each of the stage's messages may hold, and what it does."""
