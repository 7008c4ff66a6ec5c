"""The values that pass from step to step. This package imports nothing else of gasbim."""
