"""Finds the integers of a deck, knowing only that keyword lines start with a star and commas part fields."""

import re
from pathlib import Path
from typing import Iterator, NamedTuple

REAL = re.compile(r"[-+]?\d*\.\d*([DEde][-+]?\d+)?")
INTEGER = re.compile(r"""(?<!\S)(?:\S*[A-Za-z_"]\S*\.|\+)?(\d{1,10})(?!\S)""")
NAMES_FILE = re.compile(r'(?i)\b(?:INP(?:UT?)?|FILE)\s*=\s*("[^"]*"|[^,]+)')


class Kind(NamedTuple):
    """Where an integer stands: the keyword with any TYPE, and the parameter or the line and field."""
    keyword: str
    place: str


def text_of(content: bytes) -> str:
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return content.decode("utf-16", "replace")
    return content.removeprefix(b"\xef\xbb\xbf").decode("latin-1")


def lines_of(text: str) -> Iterator[str]:
    """The lines that are neither blank nor comments."""
    stripped = (line.strip() for line in re.split(r"[\r\n]+", text))
    return (line for line in stripped if line and not line.startswith("**"))


def named_files(line: str, folders: list[Path]) -> list[Path]:
    """The files that a keyword line names and that exist, each from the first folder that has it."""
    names = (name.strip().strip('"').replace("\\", "/") for name in NAMES_FILE.findall(line))
    found = ([folder / name for folder in folders if len(name) < 256 and (folder / name).is_file()]
             for name in names)
    return [paths[0] for paths in found if paths]


def inlined(deck: Path, open_files: tuple[Path, ...] = ()) -> Iterator[str]:
    """The lines of a deck, with those of each file that it names in place."""
    open_files = (*open_files, deck.resolve())
    for line in lines_of(text_of(deck.read_bytes())):
        if not line.upper().startswith("*INCLUDE"):
            yield line
        if line.startswith("*"):
            for file in named_files(line, [open_files[0].parent, deck.parent]):
                if file.resolve() not in open_files:
                    yield from inlined(file, open_files)


def main_decks(path: Path) -> list[Path]:
    """The deck `path`, the decks that it lists, or those below the folder that no other deck includes."""
    if path.is_file() and path.suffix.lower() == ".inp":
        return [path]
    if path.is_file():
        return [path.parent / line for line in path.read_text().splitlines() if line]
    decks = sorted(file for file in path.rglob("*") if file.suffix.lower() == ".inp" and file.is_file())
    included = {file.resolve() for deck in decks for line in lines_of(text_of(deck.read_bytes()))
                if line.startswith("*") for file in named_files(line, [deck.parent])}
    return [deck for deck in decks if deck.resolve() not in included]


def squeezed(words: str) -> str:
    return "".join(words.split()).upper()


def integers_in(field: str) -> list[int]:
    """Those that stand alone between blanks, or follow an instance's name and a full stop."""
    field = field.strip()
    if field.isdecimal():
        return [int(field)]
    return [] if REAL.fullmatch(field) else [int(digits) for digits in INTEGER.findall(field)]


def integers(lines: Iterator[str]) -> Iterator[tuple[str, str, int, str]]:
    """The two parts of its kind, the value and the line of each integer."""
    keyword, row, continues = "", "first", False
    for line in lines:
        fields = line.rstrip(", \t").split(",")
        if line.startswith("*") or (continues and "=" in line):
            pairs = [(squeezed(name), value) for name, _, value in (field.partition("=") for field in fields)]
            if line.startswith("*"):
                keyword, row = pairs[0][0], "first"
                if keyword != "*ELEMENT":
                    keyword += "".join(f",{squeezed(value)}" for name, value in pairs if name == "TYPE")
            continues = line.endswith(",")
            yield from ((keyword, f"{name}=", number, line)
                        for name, value in pairs for number in integers_in(value))
            continue
        for at, field in enumerate(fields, 1):
            for number in integers_in(field):
                yield keyword, f"{row}:{at if len(fields) > 1 else 'alone'}", number, line
        row, continues = "later", False
