"""The mipkit command, and CMOR's Python interface as mipkit.cmor."""
