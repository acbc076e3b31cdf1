"""The topology files of network emulators."""
