"""The main screen: the verdict and the instruments, which never scroll away, and the tabs below them."""

from collections.abc import Sequence

from textual.app import ComposeResult

from loadcomp.report import words
from loadcomp.tui.lines import Line
from loadcomp.tui.sequence import SequenceTab
from loadcomp.tui.session import Session
from loadcomp.tui.tabbed import Command, Tabbed
from loadcomp.tui.tabs.checks import Checks
from loadcomp.tui.tabs.compartments import Ballast, Cargo, Fuel
from loadcomp.tui.tabs.holds import Holds
from loadcomp.tui.tabs.stability import Stability
from loadcomp.tui.tabs.strength import Strength
from loadcomp.tui.tabs.tab import Tab
from loadcomp.tui.tabs.voyage import Voyage
from loadcomp.tui.tabs.weights import Weights
from loadcomp.tui.widgets.banner import Banner
from loadcomp.tui.widgets.instruments import Instruments

TABS: tuple[type[Tab], ...] = (Cargo, Ballast, Fuel, Weights, Voyage, Strength, Holds, Stability, Checks, SequenceTab)


class Main(Tabbed):
    def __init__(self, session: Session, commands: Sequence[Command], label: str = "") -> None:
        super().__init__(session, [kind(session) for kind in TABS if kind.suits(session.ship)], commands, label)

    @property
    def sequence_tab(self) -> SequenceTab:
        return next(tab for tab in self.tabs if isinstance(tab, SequenceTab))

    def head(self) -> ComposeResult:
        yield Banner(self.session)
        yield Instruments(self.session)

    def mark(self, tab: Tab) -> Line:
        checks = words.worst_first(self.session.result)
        fault = next((each for each in checks if each.status != "pass" and each.id.startswith(tab.answers_for)), None)
        return [(words.status(fault)[0], "" if tab is self.tab else "bold fail")] if fault else []

    def face_the_condition(self) -> None:
        """So that the verdict in view is that of the condition which is about to be worked on."""
        if isinstance(self.tab, SequenceTab):
            self.go_to(self.tabs[0])

    def on_banner_clicked(self) -> None:
        self.take_key("f10", None)
