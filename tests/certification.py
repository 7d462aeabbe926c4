"""python -m tests.certification: write the bundled ships' test conditions anew, and seal the ships.

Run it after any change under shipdata/. The key is made for the occasion and thrown away: a bundled ship is trusted
because she came with the program, not for whose key sealed her.
"""

import json
import shutil
import sys

import numpy as np
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from loadcomp import load_condition
from loadcomp.files.ship.whole import read_ship
from loadcomp.rules import strength
from loadcomp.rules.result import assess
from loadcomp.survey.certify import certify
from loadcomp.survey.seal.signature import write_seal
from loadcomp.survey.seal.trust import trusted_ship
from tests.fleet.writing import _toml
from tests.independent.damage import DAMAGES, damages_of
from tests.independent.sets import ROOT, SHIPS, conditions_of, expected_of

SEALED_BY = "the loadcomp project"
_DECIMALS = {"_kn": 0, "_knm": 0, "_t": 1, "_tm": 1, "_deg": 2, "_m": 3}


def as_text(condition, expected, damages=()):
    head = "# Fictitious, for demonstration only. Written by: python -m tests.certification\n"
    tables = [_table("[expected]", expected), *(_table("[[expected.damage]]", each) for each in damages)]
    return head + _toml(condition).partition("\n")[2] + "".join(tables)


def _table(header, values):
    return f"\n{header}\n" + "".join(f"{name} = {_value(name, value)}\n" for name, value in values.items())


def _value(name, value):
    if name in ("source", "flood"):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, dict):
        return "{ " + ", ".join(f'"{key}" = {each:.4f}' for key, each in value.items()) + " }"
    decimals = _DECIMALS["_" + name.rpartition("_")[2]]
    if np.ndim(value) == 0:
        return f"{value:z.{decimals}f}"
    return "[" + ", ".join(f"[{at:g}, {each:z.{decimals}f}]" for at, each in value) + "]"


def extreme_examples(ship):
    """Her lightest, her deepest, and those that strain her most. The program picks them; it gives no value."""
    paths = sorted((ROOT / "conditions" / ship).glob("*.toml"))
    paths = [path for path in paths if path.stem.endswith(("-departure", "-arrival"))]
    if not paths:
        return []
    found = assess(read_ship(ROOT / "shipdata" / ship), list(map(load_condition, paths)), [strength.findings])
    at_sea = [value for finding, value in zip(found.findings, found.value, strict=True) if finding.scope == "sea"]
    mass_t, (shear, bending) = found.calc.masses.displacement_t, at_sea[:2]
    picked = {paths[each.argmax()].stem for each in (-mass_t, mass_t, shear, bending)}
    picked |= {name for each, name in DAMAGES if each == ship}
    return sorted(picked | {"ballast-arrival", "homogeneous-departure"})


def write_conditions(ship):
    conditions = conditions_of(ship, extreme_examples(ship))
    texts = {
        name: as_text(each, expected_of(ship, each), damages_of(ROOT / "shipdata" / ship, name.split("-", 2)[2], each))
        for name, each in conditions.items()
    }
    folder = ROOT / "certification" / ship
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for name, text in texts.items():
        (folder / f"{name}.toml").write_text(text, encoding="utf-8", newline="\n")
    return folder


def main():
    key, passed = Ed25519PrivateKey.generate(), True
    for ship in SHIPS:
        folder = ROOT / "shipdata" / ship
        write_seal(read_ship(folder), write_conditions(ship), key, SEALED_BY)
        certificate = certify(trusted_ship(folder))
        print(f"Sealed {ship}: {certificate.verdict}, {dict(certificate.counts)}", *certificate.warnings, sep="\n  ")
        passed &= certificate.verdict == "pass" and not certificate.warnings
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
