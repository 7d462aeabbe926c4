"""Named documents of one kind, and their revisions. Nothing here overwrites or erases a revision."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, select

from loadcomp.store.database import Database, next_id
from loadcomp.store.log import Log, append, digest, time_of, vouch
from loadcomp.store.passwords import Passwords
from loadcomp.store.records import (
    ALTERED,
    ConflictError,
    Kind,
    NotFoundError,
    Outcome,
    Revision,
    SignOff,
    StoreError,
    now,
    tidy_name,
)
from loadcomp.store.schema import documents, revisions, sign_offs
from loadcomp.version import __version__

_LATEST = revisions.c.number == documents.c.latest


class Documents:
    """The conditions, or the sequences, of every ship. `ship` is her name. Changes need the officer."""

    def __init__(self, kind: Kind, database: Database, log: Log, passwords: Passwords) -> None:
        self._kind = kind
        self._database = database
        self._log = log
        self._passwords = passwords

    def latest(self, ship: str, *, deleted: bool = False) -> list[Revision]:
        """The latest revision of each document, by name: those in use, or else the deleted ones."""
        with self._database.reading() as connection:
            found = self._select(connection, ship, _LATEST, documents.c.deleted == deleted)
        return sorted(found, key=lambda revision: revision.name.casefold())

    def get(self, ship: str, name: str, number: int | None = None) -> Revision:
        """The latest revision of a document in use, or any revision by its number. Raises NotFoundError."""
        with self._database.reading() as connection:
            return self._get(connection, ship, name, number)

    def history(self, ship: str, name: str) -> list[Revision]:
        """Every revision, oldest first, of a document in use or deleted. Empty if there is none."""
        with self._database.reading() as connection:
            return self._select(connection, ship, documents.c.name == tidy_name(name))

    def save(
        self, ship: str, name: str, body: str, outcome: Outcome, *, based_on: int | None, note: str = ""
    ) -> Revision:
        """Add a revision. `based_on` is the number of the revision that was edited; None for a new name.

        Raises ConflictError if that is no longer the latest. A deleted name is free, and keeps its history.
        """
        content = {**vars(outcome), "result": json.dumps(outcome.result), "body": body, "version": __version__}
        with self._changing() as connection:
            document = self._claim(connection, ship, name, based_on)
            return self._add(connection, "saved", document, content, note)

    def copy(self, ship: str, name: str, new_name: str, number: int | None = None) -> Revision:
        """Start a new document from a revision, the latest unless numbered. A sign-off is not copied."""
        with self._changing() as connection:
            source = self._get(connection, ship, name, number)
            document = self._claim(connection, ship, new_name, None)
            note = f'copied from "{source.name}", revision {source.number}'
            return self._add(connection, "copied", document, _content(source), note)

    def rename(self, ship: str, name: str, new_name: str) -> Revision:
        """Give a document and its history another name. That is an edit, so it adds a revision."""
        with self._changing() as connection:
            source = self._get(connection, ship, name)
            if taken := self._find(connection, ship, new_name):
                holder = f"a deleted {self._kind}" if taken["deleted"] else f"a stored {self._kind}"
                raise ConflictError(f'"{new_name}" is the name of {holder}. Choose another.')
            document = self._document(connection, ship, name) | {"name": tidy_name(new_name)}
            return self._add(connection, "renamed", document, _content(source), f'was "{source.name}"')

    def delete(self, ship: str, name: str) -> None:
        """Take a document off the list. `restore` brings it back."""
        with self._changing() as connection:
            document = self._document(connection, ship, name)
            if document["deleted"]:
                raise NotFoundError(f'"{name}" is deleted already.')
            digests = _put(connection, document | {"deleted": True})
            append(connection, "deleted", document["ship"], document["name"], {"kind": self._kind}, digests)

    def restore(self, ship: str, name: str, number: int | None = None) -> Revision:
        """Bring back a deleted document, or an older revision of any, as a new revision."""
        with self._changing() as connection:
            document = self._document(connection, ship, name)
            if number is None and not document["deleted"]:
                raise StoreError(f'"{name}" is not deleted. To go back to an older revision, give its number.')
            source = self._get(connection, ship, name, document["latest"] if number is None else number)
            note = f"restored from revision {source.number}"
            return self._add(connection, "restored", document, _content(source), note)

    def sign_off(self, ship: str, name: str, number: int, *, by: str, fingerprint: str) -> Revision:
        """Record that a person accepts revision `number`, with the ship data of this fingerprint.

        It must be the latest, seagoing, and have passed with that same data.
        """
        with self._changing() as connection:
            revision = self._get(connection, ship, name)
            if obstacle := _obstacle_to_sign_off(revision, number, fingerprint):
                raise StoreError(f'"{revision.name}" can\'t be signed off: {obstacle}.')
            document_id = self._document(connection, ship, name)["id"]
            revision_id = connection.scalar(select(revisions.c.id).filter_by(document_id=document_id, number=number))
            row = {"id": next_id(connection, sign_offs), "revision_id": revision_id}
            row |= {"at": now(), "person": tidy_name(by)}
            connection.execute(sign_offs.insert(), row)
            detail = {"kind": self._kind, "revision": number, "by": row["person"]}
            append(connection, "signed-off", revision.ship, revision.name, detail, vouch(sign_offs, row))
            return self._get(connection, ship, name)

    @contextmanager
    def _changing(self) -> Iterator[Connection]:
        self._passwords.require("officer")
        with self._log.writing() as connection:
            yield connection

    def _key(self, ship: str, name: str) -> dict[str, Any]:
        return {"ship": tidy_name(ship), "kind": self._kind, "name": tidy_name(name)}

    def _find(self, connection: Connection, ship: str, name: str) -> dict[str, Any] | None:
        row = connection.execute(select(documents).filter_by(**self._key(ship, name))).first()
        return row._asdict() if row else None

    def _document(self, connection: Connection, ship: str, name: str) -> dict[str, Any]:
        if document := self._find(connection, ship, name):
            return document
        in_use = select(documents.c.name).filter_by(ship=tidy_name(ship), kind=self._kind, deleted=False)
        near = get_close_matches(name, connection.scalars(in_use).all(), n=1)
        hint = f' Did you mean "{near[0]}"?' if near else ""
        raise NotFoundError(f'{ship} has no stored {self._kind} "{name}".{hint}')

    def _claim(self, connection: Connection, ship: str, name: str, based_on: int | None) -> dict[str, Any]:
        """The document that a save may add to."""
        document = self._find(connection, ship, name)
        if document is None:
            if based_on is not None:
                raise ConflictError(f'"{name}" was renamed or is gone. Save your work under a new name.')
            return {"id": next_id(connection, documents), **self._key(ship, name), "latest": 0}
        if based_on is None and not document["deleted"]:
            raise ConflictError(f'{ship} already has a stored {self._kind} "{name}". Choose another name.')
        if based_on not in (None, document["latest"]):
            raise ConflictError(
                f'"{name}" is now at revision {document["latest"]}, and your work began from revision '
                f"{based_on}. Nothing was overwritten. Save under another name, or start from the latest."
            )
        return document

    def _add(
        self, connection: Connection, event: str, document: dict[str, Any], content: dict[str, Any], note: str
    ) -> Revision:
        number = document["latest"] + 1
        digests = _put(connection, document | {"latest": number, "deleted": False})
        row = {"id": next_id(connection, revisions), "document_id": document["id"], "number": number}
        row |= {**content, "seagoing": bool(content["seagoing"]), "at": now(), "note": note}
        row["digest"] = digest(row)
        connection.execute(revisions.insert(), row)
        detail = {"kind": self._kind, "revision": number, "verdict": row["verdict"], "note": note}
        append(connection, event, document["ship"], document["name"], detail, digests | vouch(revisions, row))
        return self._get(connection, document["ship"], document["name"])

    def _get(self, connection: Connection, ship: str, name: str, number: int | None = None) -> Revision:
        document = self._document(connection, ship, name)
        if number is None and document["deleted"]:
            raise NotFoundError(f'"{name}" was deleted. Restore it first.')
        number = document["latest"] if number is None else number
        wanted = (documents.c.id == document["id"], revisions.c.number == number)
        found = self._select(connection, ship, *wanted) if 0 < number <= document["latest"] else []
        if not found:
            raise NotFoundError(f'"{name}" has no revision {number}. Its latest is {document["latest"]}.')
        if found[0].verdict == ALTERED:
            raise StoreError(
                f'Revision {number} of "{name}" is not what was saved: it was altered or damaged. '
                "Restore another revision, or a backup."
            )
        return found[0]

    def _select(self, connection: Connection, ship: str, *where: ColumnElement[bool]) -> list[Revision]:
        of_document = (documents.c[key] for key in ("ship", "name", "latest", "deleted"))
        query = (
            select(revisions, *of_document, sign_offs.c.person, sign_offs.c.at.label("signed_at"))
            .select_from(documents.join(revisions).outerjoin(sign_offs))
            .where(documents.c.ship == tidy_name(ship), documents.c.kind == self._kind, *where)
            .order_by(revisions.c.number)
        )
        return [_revision(self._kind, row) for row in connection.execute(query)]


def _put(connection: Connection, document: Mapping[str, Any]) -> dict[str, str | None]:
    if not connection.execute(documents.update().filter_by(id=document["id"]).values(**document)).rowcount:
        connection.execute(documents.insert(), document)
    return vouch(documents, document)


def _revision(kind: Kind, row: Row[Any]) -> Revision:
    saved = {key: getattr(row, key) for key in revisions.c.keys() if key != "digest"}  # noqa: SIM118
    return Revision(
        ship=row.ship,
        kind=kind,
        name=row.name,
        number=row.number,
        body=row.body,
        saved_at=time_of(row.at),
        version=row.version,
        fingerprint=row.fingerprint,
        verdict=row.verdict if digest(saved) == row.digest else ALTERED,
        seagoing=row.seagoing,
        result_json=row.result,
        note=row.note,
        latest=row.number == row.latest,
        deleted=row.deleted,
        sign_off=SignOff(row.person, time_of(row.signed_at)) if row.person else None,
    )


def _content(source: Revision) -> dict[str, Any]:
    kept = ("body", "version", "fingerprint", "verdict", "seagoing")
    return {key: getattr(source, key) for key in kept} | {"result": source.result_json}


def _obstacle_to_sign_off(revision: Revision, number: int, fingerprint: str) -> str | None:
    if revision.number != number:
        return f"its latest revision is {revision.number}, not {number}. Look at that one first"
    if revision.fingerprint != fingerprint:
        return "it was computed with other ship data. Check it and save it again"
    if revision.kind != "condition" or not revision.seagoing:
        return "only a condition checked against the sea limits can be"
    if revision.verdict != "pass":
        return f'its verdict is "{revision.verdict}", and only a pass can be'
    if revision.sign_off:
        return f"{revision.sign_off.by} has signed it off already"
    return None
