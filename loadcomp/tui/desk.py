"""The screen's dealings with the store: what is open, what is saved, and what is kept in case of a crash."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from loadcomp.errors import InputError
from loadcomp.files.condition import condition_text, parse_condition
from loadcomp.loading.condition import Condition
from loadcomp.operations import library
from loadcomp.operations.lookup import bundled_files, find_condition, find_ship
from loadcomp.report import words
from loadcomp.rules.check import Check
from loadcomp.ship.model import Ship
from loadcomp.store import Draft, NotFoundError, Revision
from loadcomp.store.records import is_name
from loadcomp.tui.damage_run import quick_check
from loadcomp.tui.session import Session

if TYPE_CHECKING:
    from loadcomp.store import Store


def new_session(ship: Ship) -> Session:
    return Session(ship, Condition(name="New condition", source=""))


def first_session(ship: Ship) -> Session:
    """For a ship that was never opened: one of her examples, or else the light ship."""
    examples = [path for name, path in bundled_files(ship).items() if not name.startswith("fails")]
    return file_session(ship, str(examples[-1])) if examples else new_session(ship)


def file_session(ship: Ship, name: str) -> Session:
    condition = find_condition(ship, name)
    return Session(ship, condition, source=str(Path(condition.source).resolve()))


class Desk:
    """Any method may raise InputError."""

    def __init__(self, store: "Store") -> None:
        self.store = store
        self._draft: tuple[str, str] | None = None

    def last_ship(self) -> Ship | None:
        with self._or_else_told("The last ship"):
            if folder := self.store.settings.get("screen.ship"):
                return find_ship(str(folder))
        return None

    def open(self, ship: Ship, name: str | None = None) -> Session:
        """A file, a stored condition or an example, in that order. With no name, the one she was left at."""
        if name is None:
            with self._or_else_told("Her last condition"):
                if last := self.store.settings.get(f"screen.condition.{ship.name}"):
                    return self.open(ship, str(last))
            return first_session(ship)
        if is_name(name) and not os.path.isfile(name):  # noqa: PTH113 - never raises, whatever the name
            with suppress(NotFoundError):
                return self.open_stored(ship, name)
        return file_session(ship, name)

    @contextmanager
    def _or_else_told(self, what: str) -> Iterator[None]:
        """Something else is opened in its place, and its verdict must not be taken for the one that was left."""
        try:
            yield
        except InputError as refusal:
            self.store.notices.append(f"{what} was NOT opened. {refusal}")

    def open_stored(self, ship: Ship, name: str, number: int | None = None) -> Session:
        revision = self.store.conditions.get(ship.name, name, number)
        return Session(ship, library.condition_of(revision), revision)

    def remember(self, session: Session) -> None:
        if session.read_only:
            return
        ship, settings = session.ship, self.store.settings
        settings.set("screen.ship", str(ship.folder.resolve()))
        settings.set(f"screen.folder.{ship.name}", str(ship.folder.resolve()))
        settings.set(f"screen.condition.{ship.name}", session.revision.name if session.revision else session.source)

    def save(self, session: Session, name: str) -> None:
        """Under its own stored name as the next revision, or under another as the first."""
        ship, stored = session.ship, session.revision
        condition = session.condition._replace(name=name).in_axes("booklet", ship.axes)
        based_on = stored.number if stored and stored.name == name else None
        # The damage cases take seconds, and have been run for these figures already.
        revision = library.save_condition(
            self.store,
            ship,
            condition,
            based_on=based_on,
            checker=lambda ship, read: quick_check(ship, read, session.damage),
        )
        session.stored_as(revision, f"Saved “{revision.name}”, revision {revision.number}.")
        self.remember(session)

    def sign_off(self, session: Session, person: str) -> None:
        ship, stored = session.ship, session.revision
        assert stored is not None and not session.unsaved and session.result.verdict == "pass"
        revision = self.store.conditions.sign_off(
            ship.name, stored.name, stored.number, by=person, fingerprint=ship.fingerprint
        )
        session.stored_as(revision, f"Signed off by {person}. Any edit voids that.")

    def history(self, session: Session) -> list[Revision]:
        """Newest first."""
        stored = session.revision
        return self.store.conditions.history(stored.ship, stored.name)[::-1] if stored else []

    def keep_draft(self, session: Session) -> None:
        if not session.unsaved:
            self.drop_draft()
            return
        key, stored = (session.ship.name, session.condition.name), session.revision
        self.store.drafts.write(*key, condition_text(session.condition), based_on=stored.number if stored else None)
        if self._draft != key:
            self.drop_draft()
        self._draft = key

    def drop_draft(self) -> None:
        if self._draft:
            self.store.drafts.clear(*self._draft)
            self._draft = None

    def abandoned(self) -> list[Draft]:
        return [draft for draft in self.store.drafts.abandoned() if draft.kind == "condition"]

    def recover(self, draft: Draft) -> Session:
        folder = self.store.settings.get(f"screen.folder.{draft.ship}", draft.ship)
        ship, revision = find_ship(str(folder)), None
        if draft.based_on is not None:
            with suppress(InputError):  # If what it began from is gone, it is saved as a new condition.
                revision = self.store.conditions.get(ship.name, draft.name, draft.based_on)
        session = Session(ship, parse_condition(draft.body, f"unsaved work on “{draft.name}”"), revision)
        session.mark_unsaved()
        self.keep_draft(session)
        self.store.drafts.discard(draft)
        return session

    def log_alarm(self, session: Session, checks: list[Check]) -> None:
        self.store.log.add(
            "alarm",
            session.ship.name,
            session.condition.name,
            checks=[check.id for check in checks],
            message=words.check_in_words(session.ship, checks[0]),
        )
