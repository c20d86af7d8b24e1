"""Training the network that hears the words, and the weights that find verses and lines."""
