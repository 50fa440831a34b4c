"""What can be measured or said about a learner at one moment, without changing it.

`metrics` compares clusters with known classes, `fields` measures place fields, and `colours` gives
each neuron its colour. A measure that needs the past of a run belongs in run/.
"""
