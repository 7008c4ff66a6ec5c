"""What the hosts share: writing the project file, running gasbim, and reading its result."""
