"""The bundled ships. If these fail after a change under shipdata/, run `python -m tests.certification`."""

import json
import tomllib

import numpy as np
import pytest

import loadcomp
from loadcomp.operations.lookup import bundled_files
from loadcomp.survey.certify import certify
from loadcomp.survey.seal.files import data_in
from tests.certification import as_text, extreme_examples
from tests.independent.sets import ROOT, SHIPS, conditions_of, expected_of


@pytest.fixture(scope="module", params=SHIPS)
def ship(request):
    return loadcomp.load_ship(ROOT / "shipdata" / request.param)


def test_she_is_sealed_with_her_test_conditions(ship):
    assert ship.marking == "DEMONSTRATION" and certify(ship).tests_sealed


def test_a_seal_covers_every_kind_of_file_that_she_has(ship):
    files = {path for path in ship.folder.rglob("[!.]*") if path.is_file() and path.name != "seal.json"}
    assert files == set(data_in(ship.folder).values())


def test_the_self_check_finds_no_fault(run):
    items = json.loads(run("self-check", "--json").out)["checks"]
    assert [item for item in items if item["status"] != "pass" and item["id"] != "program"] == []


def test_she_certifies_with_a_covering_set(ship):
    certificate = certify(ship)
    assert (certificate.verdict, certificate.warnings) == ("pass", [])
    assert set(certificate.counts) == {"pass"}


def test_the_expected_values_are_those_of_the_independent_calculation(ship):
    name = ship.folder.name
    conditions, files = conditions_of(name, extreme_examples(name)), bundled_files(ship, "certification")
    assert list(files) == list(conditions)
    last = list(conditions)[-1]
    fresh = tomllib.loads(as_text(conditions[last], expected_of(name, conditions[last])))
    stored = tomllib.loads(files[last].read_text(encoding="utf-8"))
    assert stored["compartments"] == fresh["compartments"]
    for key in fresh["expected"].keys() - {"source", "checks"}:  # to the last decimal that is written
        np.testing.assert_allclose(stored["expected"][key], fresh["expected"][key], rtol=1e-3, atol=0.011, err_msg=key)
