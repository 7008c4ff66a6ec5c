"""Bounds on the input, far above any real drawing. Past one, gasbim refuses at once."""

from gasbim.model.findings import UnusableError, error
from gasbim.model.language import Message, say

MAX_FILE_BYTES = 1_000_000_000
MAX_UNZIPPED_BYTES = 2_000_000_000
MAX_TEXT_FILE_BYTES = 50_000_000  # project files, codes and price lists
MAX_BLOCK_NESTING = 32
MAX_EXPANDED_ENTITIES = 5_000_000
MAX_SECTIONS = 50_000
MAX_COORDINATE = 1e12  # in the drawing's own unit


def require_within(count: float, limit: float, what: Message) -> None:
    if count > limit:
        message = say(
            "{what}: {count} is past gasbim's limit of {limit}. Split the work into smaller files.",
            "{what}: {count} supera el límite de gasbim, {limit}. Divida el trabajo en archivos menores.",
            what=what,
            count=int(count),
            limit=int(limit),
        )
        raise UnusableError(error("too-large", message))
