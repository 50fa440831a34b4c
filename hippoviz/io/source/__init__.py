"""From a path or an upload to text. Start with `files`, which opens and unpacks, then `decoding`.

A new kind of archive goes in `files`, of compression in `streams`, and of limit in `limits`.
"""
