"""The emergency mode's tabs that are only looked at."""

from collections.abc import Iterator

from textual.app import ComposeResult
from textual.containers import Vertical

from loadcomp.report.damage import flood as report
from loadcomp.report.damage.cases import notes
from loadcomp.report.paper.blocks import Block
from loadcomp.tui.modes.casualty import Emergency
from loadcomp.tui.modes.emergency_pictures import Pictures
from loadcomp.tui.modes.mode import Reading
from loadcomp.tui.session import Session
from loadcomp.tui.tabs.tab import Tab
from loadcomp.tui.widgets.drawing import Pane


class EmergencyTab(Tab):
    help_page = "emergency"

    def __init__(self, session: Session, emergency: Emergency) -> None:
        super().__init__(session)
        self.emergency = emergency


class Views(EmergencyTab):
    label = "Views"

    def compose(self) -> ComposeResult:
        pictures = Pictures(self.emergency)
        with Vertical(classes="main"):
            yield Pane(pictures.profile)
            yield Pane(pictures.plan)
        yield Pane(pictures.section, classes="section")


class Curves(EmergencyTab):
    label = "GZ"

    def compose(self) -> ComposeResult:
        yield Pane(Pictures(self.emergency).gz)


class Report(EmergencyTab, Reading):
    label = "Report"

    def blocks(self) -> Iterator[Block]:
        situation = self.emergency.situation
        now, move = situation.now, situation.move
        yield from report.summary(now)
        yield from report.details(now)
        yield from report.proposal(now, move)
        yield from notes(now.result.notes[len(now.result.warnings) :])
