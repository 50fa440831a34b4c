"""Text as rows and columns: separators, quotes, headers, and which column means what."""
