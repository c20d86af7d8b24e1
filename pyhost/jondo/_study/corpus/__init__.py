"""Many recordings at once: jondo.Corpus, and the commands `study` and `identify`."""
