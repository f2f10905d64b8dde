"""Small motions in space about a state of the frame: its stiffness and mass, and what follows from them."""
