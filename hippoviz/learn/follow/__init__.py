"""Following a network through time, with one learner that lives through all of it.

`pace` chooses the step and the memory, and `steps` cuts the timed edges up. Start reading at
`follower`, which takes one step: the `fading` edges change, walks start where they did, and the
review weighs those edges beside what the neurons `recall`. `learner` lets a run play all that.
"""
