"""A folder of documents: one for each recording, and what was written from it."""
