"""Lets Lanecraft step a CARLA server over ZeroMQ. The command and the protocol are public; these modules are not."""
