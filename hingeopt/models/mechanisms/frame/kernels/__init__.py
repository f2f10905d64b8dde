"""The frame's equations along the nodes of its members, as compiled loops.

Their arrays must be contiguous, or a kernel is compiled a second time.
"""
