"""A transcription, its layers, and edits of it. Nothing here opens a file."""
