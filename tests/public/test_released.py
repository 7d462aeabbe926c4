"""A program written against a release keeps working."""

from loadcomp.cli.arguments import command_names
from tests.public import surface


def beyond(places, others):
    extra = {place: set(names) - set(others.get(place, ())) for place, names in places.items()}
    return {place: sorted(names) for place, names in extra.items() if names}


def test_what_was_released_is_still_there_and_nothing_is_public_by_accident():
    present, released = surface.present(), surface.released()
    assert beyond(released, present) == {}, "These are public, and must stay."
    assert beyond(present, released) == {}, "If these are to be supported for good, run python -m tests.public.surface"


def test_the_json_of_every_command_is_held(run):
    run("--version")  # which imports them
    assert [name for name in command_names() if f"\n{name}" not in surface.RUNS] == []
