"""The keys of a scenario: how each is read from what people type, checked, and written back."""
