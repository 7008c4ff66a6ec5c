"""The one way through: file → Sketch → Network → Design → Sheets → files."""

from gasbim.pipeline.options import Options
from gasbim.pipeline.steps import Job, compute

__all__ = ["Job", "Options", "compute"]
