"""Running a ship's test conditions: the approval, installation and annual tests in one."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from loadcomp.errors import InputError
from loadcomp.loading.condition import Condition
from loadcomp.rules.assessment import QUICK_RULES, RULES, Verdict
from loadcomp.rules.result import Result, assess, result_of
from loadcomp.ship.model import Ship
from loadcomp.survey.change_and_restore import ChangeAndRestore, change_and_restore
from loadcomp.survey.comparison import Comparison, compare
from loadcomp.survey.coverage import Covered, coverage, untested
from loadcomp.survey.expected import Expected, read_test_condition
from loadcomp.survey.seal.files import tests_folder, tests_in
from loadcomp.survey.seal.signature import Seal, differences, key_id
from loadcomp.survey.seal.trust import require_tests, seal_of
from loadcomp.survey.tolerances import Reading
from loadcomp.version import __version__

if TYPE_CHECKING:
    from loadcomp.store import Store


@dataclass(frozen=True)
class Tested:
    file: str
    source: str  # of the expected values
    result: Result
    values: tuple[Comparison, ...]

    @property
    def passed(self) -> bool:
        return all(value.passed for value in self.values)


@dataclass(frozen=True)
class Certificate:
    ship: Ship
    seal: Seal | None
    tests_sealed: bool  # these are the very test conditions that her seal covers
    tolerances: Reading
    conditions: tuple[Tested, ...]
    coverage: tuple[Covered, ...]
    change_and_restore: ChangeAndRestore | None
    at: datetime = field(default_factory=lambda: datetime.now(UTC))

    @property
    def counts(self) -> Counter[str]:
        """How many values came to each conclusion."""
        return Counter(value.conclusion for each in self.conditions for value in each.values)

    @property
    def verdict(self) -> Verdict:
        if not all(each.passed for each in self.conditions):
            return "fail"
        if self.change_and_restore is None:
            return "incomplete"
        return "pass" if self.change_and_restore.passed else "fail"

    @property
    def warnings(self) -> list[str]:
        if not self.conditions:
            return ["There are no test conditions. Give their folder, or put them in `tests` in the ship's folder."]
        warnings = [f"Not covered: {each.title.lower()}. {each.finding}." for each in self.coverage if not each.met]
        warnings += [
            f"{each.file} does not give the source of its values." for each in self.conditions if not each.source
        ]
        quantities = {value.quantity for each in self.conditions for value in each.values if not value.flood}
        if lacking := untested([each.result for each in self.conditions], quantities):
            listed = " or ".join(filter(None, [", ".join(lacking[:-1]), lacking[-1]]))
            warnings.insert(0, f"Not tested: no test condition expects {listed}.")
        if self.seal and not self.tests_sealed:
            warnings.insert(0, "These are not the test conditions that were sealed with the ship.")
        return warnings

    def to_dict(self) -> dict[str, Any]:
        restored = self.change_and_restore
        return {
            "ship": self.ship.name,
            "verdict": self.verdict,
            "at": self.at.isoformat(timespec="seconds"),
            "version": __version__,
            "marking": self.ship.marking,
            "fingerprint": self.ship.fingerprint,
            "sealed_by": self.ship.sealed_by,
            "key": self.seal and key_id(self.seal.key),
            "tests_sealed": self.tests_sealed,
            "tolerances": self.tolerances,
            "conditions": [
                {
                    "name": each.result.condition,
                    "file": each.file,
                    "source": each.source,
                    "passed": each.passed,
                    "values": [asdict(value) for value in each.values],
                }
                for each in self.conditions
            ],
            "coverage": [each._asdict() for each in self.coverage],
            "change_and_restore": restored and asdict(restored) | {"passed": restored.passed},
            "warnings": self.warnings,
        }


def certify(ship: Ship, folder: Path | None = None, tolerances: Reading = "l5") -> Certificate:
    """Run the test conditions in `folder`, or else her own. Raises InputError for one that can't be read."""
    seal = seal_of(ship)
    if folder is None:
        folder = (require_tests(ship.folder, seal) if seal else None) or tests_folder(ship.folder)
    elif not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder. Give the folder of the test conditions.")
    files = tests_in(folder)
    read = {file: read_test_condition(path) for file, path in files.items()}
    check = _checker(ship, (expected for _, expected in read.values()))
    tested = tuple(_tested(file, check(each), each, expected, tolerances) for file, (each, expected) in read.items())
    results = [each.result for each in tested]
    sealed = bool(seal and files and not differences(seal.tests, files).faults)
    restored = change_and_restore(results, check)
    return Certificate(ship, seal, sealed, tolerances, tested, coverage(ship, results), restored)


def keep(store: "Store", certificate: Certificate) -> None:
    """Add the run to the ship's record, and to the log."""
    ship = certificate.ship
    store.certifications.add(ship.name, ship.fingerprint, certificate.verdict == "pass", certificate.to_dict())


def _checker(ship: Ship, expected: Iterable[Expected]) -> Callable[[Condition], Result]:
    """Her damage cases take seconds for each condition, so they are run only if the set expects a value of them."""
    damaged = any(check_id.lower().startswith("damage.") for each in expected for check_id in each.checks)
    return lambda condition: result_of(assess(ship, [condition], RULES if damaged else QUICK_RULES), 0)


def _tested(file: str, result: Result, condition: Condition, expected: Expected, tolerances: Reading) -> Tested:
    intact = compare(result, expected, condition.axes == "booklet", tolerances)
    damaged = _damaged(file, result.detail.ship, condition, expected, tolerances)
    return Tested(file, expected.source, result, (*intact, *damaged))


def _damaged(file: str, ship: Ship, condition: Condition, expected: Expected, reading: Reading) -> Iterator[Comparison]:
    for damage in expected.damage:
        from loadcomp.flooding.casualty import Casualty
        from loadcomp.operations.damage.flood import flood

        try:
            result = flood(ship, condition, Casualty(damage.flood)).result
        except InputError as refusal:
            raise InputError(f"{file}, [[expected.damage]]: {refusal}") from None
        for value in compare(result, damage, condition.axes == "booklet", reading):
            title = f"{' '.join(damage.flood)} flooded: {value.title.removeprefix('Damaged: ')}"
            yield replace(value, title=title, flood=damage.flood)
