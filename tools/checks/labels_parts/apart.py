"""Has refront renumber a deck into labels that the deck does not use."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

from command import Keys, Refront

from .deck import text_of

LABELS_IN_PART = 10_000_000_000
PADDING = "*PART, NAME=CHECK-LABELS-PADDING"
# Groups of one dimension would keep their places under a reversal, so the padding mixes two dimensions.
SHAPES = ("*ELEMENT, TYPE=CPS3\n{},1,2,3", "*ELEMENT, TYPE=T3D2\n{},4,5")


class NotApart(Exception):
    """The new labels could not be kept clear of the old ones."""


@dataclass
class Renumbered:
    """A deck, the labels that it no longer uses, and the original id for each of its labels."""
    text: str
    old_labels: set[int]
    nodes: dict[int, int]
    elements: dict[int, int]


def renumber(refront: Refront, folder: Path, deck: str, options: list[str]) -> tuple[str, Keys]:
    """The output and its keys. The deck goes through a pipe, so that nothing is written in its folder."""
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "out.inp")
        keys = refront.renumber("-", "--format", "inp", "-o", out, "--threads", "1", "--method", "none",
                                "--couplings", "ignore", *options,
                                folder=folder, piped=deck.encode("latin-1", "replace"))
        return text_of(out.read_bytes()), keys


def first_gap(used: set[int], least: int, length: int) -> int:
    """The first number from `least` on after which `length` numbers are unused."""
    last = least
    for label in sorted(used):
        if label > last + length:
            break
        last = max(last, label)
    return last


def padding(nodes: int, elements: int) -> str:
    """A part, so that no range or stale member of the deck can reach its labels.

    The empty part before it takes the number 0, which a deck without parts has for its own labels.
    """
    return "\n".join(["", f"{PADDING}-0", "*END PART", PADDING, "*NODE",
                      *(f"{node},0,0,0" for node in range(1, nodes + 1)),
                      *(SHAPES[label % 2].format(label) for label in range(1, elements + 1)), "*END PART\n"])


def renumber_apart(refront: Refront, folder: Path, text: str, labels: set[int]) -> Renumbered:
    """New labels of nodes and of elements take two ranges that hold none of `labels`.

    Padding uses up the lower numbers. Its elements come last, and so first once the order is reversed.
    The nodes keep the order of their labels.
    """
    _, given = renumber(refront, folder, text, [])
    nodes, elements = given.nodes, given.elements
    labels = labels | {old % LABELS_IN_PART for old in nodes + elements}
    # The padding names five nodes, and passes for mixed only if it outnumbers the boundary elements.
    gap = first_gap(labels, max(5, len(elements)), len(nodes) + len(elements))
    element_gap = gap + len(nodes)
    with tempfile.NamedTemporaryFile("w") as last:
        print(*sorted(nodes), sep="\n", file=last, flush=True)
        output, keys = renumber(refront, folder, text + padding(gap, element_gap),
                                ["--reverse", "--last", last.name])
    node_key, element_key = keys.nodes[gap:], keys.elements[element_gap:]
    if set(node_key) != set(nodes) or set(element_key) != set(elements):
        raise NotApart("the padding did not take the lower labels")
    return Renumbered(output[:output.index(PADDING)], labels, dict(enumerate(node_key, gap + 1)),
                      dict(enumerate(element_key, element_gap + 1)))
