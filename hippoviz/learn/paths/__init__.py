"""The piece `paths`, with which `partial_fit` learns from whole paths and not only their steps."""
