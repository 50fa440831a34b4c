"""The learner. Start with `algorithm`, which has the paper's nine steps on one screen.

`walks/` and `weights/` hold the arithmetic of those steps, and `extended/` our additions to them.
`estimator` is the public class, and `fitting` runs a learner to its end. Nothing here ever sees a
graph's ground truth.
"""
