"""Arguments and terminal output, and nothing else."""
