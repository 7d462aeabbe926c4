"""Keys in turn. Textual reads on while a dialog opens or closes, and what was typed for it would reach the table."""

import asyncio

from textual import events
from textual.app import App
from textual.screen import ModalScreen

from loadcomp.tui.background import begin
from loadcomp.tui.tabbed import Tabbed

COMMAND = "command"  # the group of the workers that ask questions and change screens

_CALM_TURNS = 5  # of the event loop: enough for a message to get from one widget to the next
_MOST_TURNS = 5000  # not seconds, which a slow computer would use up before its dialog had opened


async def at_rest(app: App[None]) -> None:
    """Until no message is on its way, and the screens have stopped opening and closing."""
    calm, screens = 0, app.screen_stack
    for _ in range(_MOST_TURNS):
        if calm == _CALM_TURNS or not app.screen_stack:
            return
        calm, screens = 0 if _busy(app) or screens != app.screen_stack else calm + 1, app.screen_stack
        await asyncio.sleep(0)


def _busy(app: App[None]) -> bool:
    """A command that is not asking anything is on its way to another screen."""
    if not isinstance(app.screen, ModalScreen) and any(worker.group == COMMAND for worker in app.workers):
        return True
    nodes = app, *app.screen.walk_children(with_self=True)
    return not app.screen.is_mounted or any(node.message_queue_size for node in nodes)


class KeysInTurn(App[None]):
    """A key, or a paste, is read only when the one before it has had its effect."""

    def __init__(self) -> None:
        super().__init__()
        self._typed: asyncio.Queue[events.Key | events.Paste] = asyncio.Queue()
        self.unread = 0

    def on_load(self) -> None:
        begin(self, self._read_keys)

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key | events.Paste) and not event.is_forwarded:
            self._typed.put_nowait(event)
            self.unread += 1
        else:
            await super().on_event(event)

    async def _read_keys(self) -> None:
        """A screen of tabs deals with a key at once, so there is no wait unless the key began something."""
        before: object = None
        while True:
            event = await self._typed.get()
            if before != self._under_way():
                await at_rest(self)
            before = self._under_way()
            if self.screen_stack and not self._taken(event):
                before = None
                await super().on_event(event)
            self.unread -= 1

    def _under_way(self) -> object:
        return self.screen_stack, set(self.workers)

    def _taken(self, event: events.Key | events.Paste) -> bool:
        if isinstance(event, events.Key) and isinstance(self.screen, Tabbed):
            return self.screen.take_key(event.key, event.character if event.is_printable else None)
        return False
