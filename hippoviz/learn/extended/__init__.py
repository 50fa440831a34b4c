"""Extended mode, which is ours and not the paper's. learn/pieces.py lists what it adds.

`learner` takes Algorithm 1's steps, and from time to time holds a `review`. The pieces revise a
`plan` for the clusters, by the one measure in `evidence`, and `rewrite` makes the weights follow.
"""
