"""The recipe that makes the training audio and the weights."""
