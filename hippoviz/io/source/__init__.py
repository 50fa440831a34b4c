"""From a path or an upload to text: archives, encodings, XML and JSON, and the limits on size."""
