"""The registry of file formats, and the detection of a file's format."""

from centerplace.topology.formats.detection import detect
from centerplace.topology.formats.registry import FORMATS, TABLES, named

__all__ = ["FORMATS", "TABLES", "detect", "named"]
