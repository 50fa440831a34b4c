"""Changes to a draft that are the same for every format. Start with `stages`, which orders them."""
