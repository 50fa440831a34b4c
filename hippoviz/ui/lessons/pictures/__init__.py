"""What the lessons' own pictures show. catalogue.py lists them, and stage/lessons/ draws them."""
