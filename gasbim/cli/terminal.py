"""The terminal: its language, and text that is safe to print on it."""

import json
import locale as system
import os
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gasbim.model.findings import Finding, Severity
from gasbim.model.language import Language, Locale, Message, say

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_STYLES = {Severity.ERROR: "bold red", Severity.WARNING: "yellow", Severity.INFO: "cyan"}
_ALIKE_SHOWN = {Severity.ERROR: 10, Severity.WARNING: 3, Severity.INFO: 2}
_PIPED_WIDTH = 1000  # so that no row of a table is folded
_PLAIN_SIGNS = str.maketrans(
    {"→": ">", "−": "-", "×": "x", "…": "...", "³": "3", "²": "2", "Δ": "d", "·": "*"}
)


def system_language() -> Language:
    names = [os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG")]
    try:
        name = next(filter(None, names), None) or system.getlocale()[0] or ""
    except ValueError:
        name = ""
    return Language.ES if name.lower().startswith(("es", "spanish")) else Language.EN


def plain_locale(language: Language | None) -> Locale:
    language = language or system_language()
    return Locale(language, "," if language is Language.ES else ".")


def print_json(text: str) -> None:
    """In ASCII, which every console and pipe carries unchanged."""
    print(re.sub(r"[^\x00-\x7f]+", lambda found: json.dumps(found[0])[1:-1], text), flush=True)


class Terminal:
    def __init__(self, locale: Locale, *, stderr: bool = False) -> None:
        self.locale = locale
        stream = sys.stderr if stderr else sys.stdout
        self._encoding = getattr(stream, "encoding", None) or "utf-8"
        width = None if stream.isatty() else _PIPED_WIDTH
        self.console = Console(file=stream, markup=False, emoji=False, highlight=False, width=width)

    def text(self, words: Message | str, style: str = "") -> Text:
        """A label from a drawing may hold escape codes, or letters that this console lacks."""
        plain = _CONTROL.sub(" ", self.locale.text(words) if isinstance(words, Message) else words)
        if not self._encoding.lower().startswith("utf"):
            plain = plain.translate(_PLAIN_SIGNS)
        return Text(plain.encode(self._encoding, "replace").decode(self._encoding), style)

    def line(self, words: Message | str = "", style: str = "") -> None:
        self.console.print(self.text(words, style), soft_wrap=True)

    def table(
        self,
        headings: Sequence[Message | str],
        rows: Iterable[tuple[Sequence[Message | str], bool]],
        left: int,
    ) -> None:
        """Each row comes with whether it is sound. The first `left` columns are words, the rest figures."""
        table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True, show_edge=False)
        for place, heading in enumerate(headings):
            table.add_column(self.text(heading), justify="left" if place < left else "right", overflow="fold")
        for cells, ok in rows:
            table.add_row(*map(self.text, cells), style=None if ok else "bold red")
        self.console.print(table)
        self.line()

    def findings(self, findings: Iterable[Finding]) -> None:
        """The gravest come last, beside the verdict. Of many alike, the first few stand for the rest."""
        listed = list(findings)
        for severity in reversed(Severity):
            seen: Counter[str] = Counter()
            for finding in (finding for finding in listed if finding.severity is severity):
                seen[finding.code] += 1
                if seen[finding.code] <= _ALIKE_SHOWN[severity]:
                    self._finding(severity, finding.code, finding.message)
            for code, count in seen.items():
                if (more := count - _ALIKE_SHOWN[severity]) > 0:
                    rest = say(
                        "{more} more; --json lists all.", "{more} más; --json los da todos.", more=more
                    )
                    self._finding(severity, code, rest)

    def _finding(self, severity: Severity, code: str, message: Message) -> None:
        head = self.text(f"{self.locale.term(severity)} [{code}] ", _STYLES[severity])
        self.console.print(Text.assemble(head, self.text(message)), soft_wrap=True)

    @contextmanager
    def progress(self) -> Iterator[Callable[[Message], None]]:
        """A spinner that names the step, where someone is watching."""
        if not self.console.is_terminal:
            yield lambda _: None
            return
        with self.console.status("", spinner="line") as status:
            yield lambda doing: status.update(self.text(doing))
