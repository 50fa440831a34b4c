"""Turning a setting and seeing its effect: the sliders, "What if?", earlier curves, other seeds."""
