"""What the loading screen and the monitor are both built on."""

from loadcomp.tui.keyboard import KeysInTurn


class Instrument(KeysInTurn):
    """After `run`, the caller raises any `fault`."""

    fault: BaseException | None = None

    def _fatal_error(self) -> None:
        """In place of Textual's traceback, so that a fault is reported as any other."""
        self.fault = getattr(self._exception, "error", self._exception)
        self._close_messages_no_wait()
