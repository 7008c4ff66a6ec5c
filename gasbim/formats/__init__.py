"""Readers and writers of files. Each heavy library is imported by one subpackage only."""
