"""Whatever goes wrong, the user gets a finding."""

import os
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gasbim.model.findings import UnusableError, error
from gasbim.model.language import say


@contextmanager
def guarded(subject: str) -> Iterator[None]:
    try:
        yield
    except UnusableError:
        raise
    except MemoryError:
        message = say(
            "The memory ran out on {subject}. Close other programs, or split the work into smaller files.",
            "Se agotó la memoria con {subject}. "
            "Cierre otros programas o divida el trabajo en archivos menores.",
            subject=subject,
        )
        raise UnusableError(error("too-large", message)) from None
    except Exception as fault:
        if os.environ.get("GASBIM_DEBUG"):
            raise
        frame = traceback.extract_tb(fault.__traceback__)[-1]
        message = say(
            "gasbim failed on {subject} through a fault of its own ({cause}, at {place}). "
            "Please report it, with what a run prints when GASBIM_DEBUG=1 is set.",
            "gasbim ha fallado con {subject} por un error propio ({cause}, en {place}). "
            "Comuníquelo, con lo que imprime al definir GASBIM_DEBUG=1.",
            subject=subject,
            cause=f"{type(fault).__name__}: {fault}"[:200],
            place=f"{Path(frame.filename).name}:{frame.lineno}",
        )
        raise UnusableError(error("internal-error", message)) from fault
