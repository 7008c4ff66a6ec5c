"""The line on which each key of a TOML text stands, which `tomllib` does not keep."""

import re
import tomllib
from collections import Counter

Key = tuple[str | int, ...]

_TOKEN = re.compile(
    r"""
    \"{3}(?:\\.|[^\\])*?\"{3,5} | '{3}.*?'{3,5} | "(?:\\.|[^"\\])*" | '[^']*'
    | \#[^\n]* | [\[\]{}=,\n] | [^\s\[\]{}=,#"'.]+
    """,
    re.VERBOSE | re.DOTALL,
)


def _name(token: str) -> str:
    return str(tomllib.loads(f"name = {token}")["name"]) if token[0] in "\"'" else token


class _Scanner:
    def __init__(self) -> None:
        self.lines: dict[Key, int] = {}
        self.line = 1
        self.table: Key = ()
        self.tables_seen: Counter[Key] = Counter()
        self.open: list[Key] = []  # the arrays and inline tables around this token
        self.names: list[str] = []  # of the key or header being read
        self.value: Key | None = None  # the key whose value is being read
        self.header_brackets = 0

    def mark(self, key: Key) -> None:
        for length in range(1, len(key) + 1):
            self.lines.setdefault(key[:length], self.line)

    def end_line(self) -> None:
        if self.header_brackets:
            self.table = ()
            for position, name in enumerate(self.names, 1):
                self.table += (name,)
                if self.header_brackets == 2 and position == len(self.names):
                    self.tables_seen[self.table] += 1
                if self.table in self.tables_seen:
                    self.table += (self.tables_seen[self.table] - 1,)
            self.mark(self.table)
        if not self.open:
            self.names, self.value, self.header_brackets = [], None, 0

    def read_key(self, token: str) -> None:
        if token == "[":
            self.header_brackets += 1
        elif token == "=":
            self.value = (*(self.open[-1] if self.open else self.table), *self.names)
            self.names = []
            self.mark(self.value)
        elif token == "}":
            self.value = self.open.pop()
        elif token != "]":
            self.names.append(_name(token))

    def read_value(self, token: str, key: Key) -> None:
        if token in ("]", "}"):
            self.value = self.open.pop()
        elif token == ",":
            self.value = (*key[:-1], key[-1] + 1) if isinstance(key[-1], int) else None
        else:
            self.lines.setdefault(key, self.line)
            if token in ("[", "{"):
                self.open.append(key)
                self.value = (*key, 0) if token == "[" else None


def key_lines(text: str) -> dict[Key, int]:
    """`text` must be valid TOML. An item of an array has its index in its key."""
    scanner = _Scanner()
    for token in _TOKEN.findall(text + "\n"):
        if token == "\n":
            scanner.end_line()
        elif token[0] == "#":
            continue
        elif scanner.value is None:
            scanner.read_key(token)
        else:
            scanner.read_value(token, scanner.value)
        scanner.line += token.count("\n")
    return scanner.lines
