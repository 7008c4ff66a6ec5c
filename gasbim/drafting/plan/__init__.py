"""What gasbim adds to the user's plan: sizes, node names, pressures and findings."""

from gasbim.drafting.plan.labels import annotate, mark_findings
from gasbim.drafting.plan.storey_plans import Walls, corners_of, storey_plans

__all__ = ["Walls", "annotate", "corners_of", "mark_findings", "storey_plans"]
