"""What a document is made of."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Literal, NamedTuple

from loadcomp.report import words
from loadcomp.rules.check import known
from loadcomp.ship.model import Ship
from loadcomp.units import Floats

Stroke = Literal["bold", "solid", "thin", "grid", "dashed", "dotted", "dash-dotted", "none"]
Fill = Literal["none", "white", "light", "grey", "black", "hatched"]
Figures = Sequence[float] | Floats


@dataclass(frozen=True)
class Number:
    """None or NaN prints as a dash. An `alarm` is marked in a way that needs no colour."""

    value: float | None
    decimals: int = 2
    alarm: bool = False

    @property
    def known(self) -> float | None:
        return None if self.value is None else known(self.value)

    def __str__(self) -> str:
        return ("✖ " if self.alarm else "") + words.figure(self.known, self.decimals)


Cell = str | Number


@dataclass(frozen=True)
class Banner:
    """The verdict, and under it the causes and warnings, each starting with its symbol."""

    verdict: Literal["pass", "fail", "incomplete"]
    text: str
    aside: str = ""
    lines: Sequence[str] = ()


@dataclass(frozen=True)
class Heading:
    text: str
    aside: str = ""
    level: Literal[1, 2] = 1
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["plain", "strong", "small", "title"] = "plain"


@dataclass(frozen=True)
class Facts:
    """Label, value and unit, filling one column after another."""

    items: Sequence[tuple[str, Cell, str]]
    columns: int = 3


@dataclass(frozen=True)
class Table:
    """A heading's second line is its unit. Rows are given by index: `strong` for totals, `alarms` for failures."""

    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    strong: Collection[int] = ()
    alarms: Collection[int] = ()
    wide: Collection[int] = ()  # the columns that share the spare width; by default all do

    @property
    def figures(self) -> list[bool]:
        """Which columns hold numbers."""
        return [any(isinstance(row[i], Number) for row in self.rows) for i in range(len(self.headings))]


class Series(NamedTuple):
    """A line, broken at each NaN; one of a single point is a dot. One with no name stays out of the legend."""

    name: str
    x: Figures
    y: Figures
    stroke: Stroke = "bold"
    fill: Fill = "none"  # closes the line into an area


@dataclass(frozen=True)
class Chart:
    series: Sequence[Series]
    x_title: str
    y_title: str
    height_mm: float = 55
    abreast: int = 1  # so many of these in a row share the width


class Shape(NamedTuple):
    """A line through points, closed if it is filled."""

    points_mm: Sequence[tuple[float, float]]
    stroke: Stroke = "solid"
    fill: Fill = "none"


class Label(NamedTuple):
    x_mm: float
    y_mm: float  # of the middle of its letters
    text: str
    align: Literal["left", "center", "right"] = "center"


@dataclass(frozen=True)
class Drawing:
    """In millimetres from its lower left corner. Later shapes cover earlier ones, and labels cover both."""

    width_mm: float
    height_mm: float
    shapes: Sequence[Shape]
    labels: Sequence[Label] = ()


@dataclass(frozen=True)
class Signatures:
    """On paper they share a page with all that follows the last heading. `to_sign` gives both."""

    roles: Sequence[str]


Block = Banner | Heading | Paragraph | Facts | Table | Chart | Drawing | Signatures


def to_sign(roles: Sequence[str], *conclusion: Block) -> list[Block]:
    """The end of a document: what it comes to, and the lines for signatures under that."""
    return [Heading("Conclusion", level=2), *conclusion, Signatures(roles)]


@dataclass(frozen=True)
class Document:
    ship: Ship | None  # None for a document about several
    title: str
    subject: str
    blocks: Sequence[Block]
    at: datetime = field(default_factory=lambda: datetime.now(UTC))
    landscape: bool = False
    contents: bool = False  # a table of contents, before the first heading
    standing: str = ""  # a few words for every page, such as the verdict

    @property
    def width_mm(self) -> float:
        """Between the margins of A4."""
        return 267 if self.landscape else 180

    @property
    def frame(self) -> dict[str, str]:
        """What every page and sheet says."""
        imo = self.ship.particulars.imo if self.ship else ""
        return {
            "ship": (self.ship.name if self.ship else "") + (f"  ·  IMO {imo}" if imo else ""),
            "marking": self.ship.marking if self.ship else "",
            "title": self.title,
            "subject": self.subject,
            "standing": self.standing,
            "made": f"{words.timestamp(self.at)}  ·  {words.PROGRAM}",
            "notice": words.NOT_APPROVED,
        }
