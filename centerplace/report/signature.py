"""The mark by which a later run knows our files from the user's."""

SIGNATURE = b"Written by centerplace"
