"""What every format's reader hands back, and the rules for names and numbers that all share."""
