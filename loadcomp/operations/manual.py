"""Which conditions and sequences go into a loading manual."""

from collections.abc import Sequence

from loadcomp.errors import InputError
from loadcomp.loading.condition import Condition
from loadcomp.loading.sequence import LoadingSequence
from loadcomp.operations.library import condition_of
from loadcomp.operations.lookup import bundled_files, find_condition
from loadcomp.operations.office.inbox import Kind, is_sequence, jobs_for
from loadcomp.operations.sequences.library import find_sequence, sequence_of
from loadcomp.ship.model import Ship
from loadcomp.store import StoreError, store_exists

Contents = tuple[list[Condition], list[LoadingSequence]]


def her_own(ship: Ship) -> Contents:
    """Those bundled with her, then the latest revision of each that is stored."""
    bundled = [str(path) for kind in ("conditions", "sequences") for path in bundled_files(ship, kind).values()]
    conditions, sequences = named(ship, bundled)
    if store_exists():
        from loadcomp.store import Store

        with Store() as store:
            if store.notices:
                raise StoreError(f"{' '.join(store.notices)} Run the command again to go on with what is there.")
            conditions += map(condition_of, store.conditions.latest(ship.name))
            sequences += map(sequence_of, store.sequences.latest(ship.name))
    return conditions, sequences


def named(ship: Ship, names: Sequence[str]) -> Contents:
    kinds: tuple[Kind, Kind] = "condition", "sequence"
    sources: list[str] = []
    for name in names:
        jobs = [job for kind in kinds for job in jobs_for(ship, [name], kind)]
        # A folder may lack one kind. What is refused for both can't be read.
        if unreadable := [job.refusal for job in jobs if job.refusal and jobs.count(job) > 1]:
            raise InputError(unreadable[0])
        found = [job.source for job in jobs if not job.refusal]
        if not found:
            raise InputError(f"{name}: there are no condition or sequence files here. They end in .toml.")
        sources += dict.fromkeys(found)
    of_sequences = [each for each in sources if is_sequence(ship, each)]
    conditions = [find_condition(ship, each) for each in sources if each not in of_sequences]
    return conditions, [find_sequence(ship, each) for each in of_sequences]
