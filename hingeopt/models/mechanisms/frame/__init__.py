"""The frame solver: rigid bodies joined by flexible members, in space.

`layout` describes a mechanism. `flexibility` turns the notch's response into flexibility along a member, and
`element` reduces that to a few strain shapes. `planar` solves large deflections in the plane, and `spatial`
small motions in space about any such state. `solver` joins these for one motion, and `workspace` finds the
worst motion. The equations that run along the members' nodes are compiled, in `kernels`.

Lengths are in mm, forces in N and masses in tonnes. A point of the plane is the complex number x + i y.
"""
