"""The project file: TOML that holds the settings for a drawing, or a whole network."""

from gasbim.formats.project.reading import Project, parse_project, read_project
from gasbim.formats.project.writing import settings_toml

__all__ = ["Project", "parse_project", "read_project", "settings_toml"]
