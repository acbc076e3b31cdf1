"""The answers to a meeting's questions in words: why there, what else, and what changes."""
