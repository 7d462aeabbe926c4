"""The pictures of a casualty as it stands."""

from collections.abc import Callable

import numpy as np

from loadcomp.flooding.views import Outline
from loadcomp.ship.compartments import Compartment
from loadcomp.tui.lines import Line
from loadcomp.tui.modes.casualty import Emergency
from loadcomp.tui.pictures import flooded

_Y, _Z = 1, 2


class Pictures:
    """`chosen` gives the space at the cursor, which is drawn as a box."""

    def __init__(self, emergency: Emergency, chosen: Callable[[], Compartment | None] = lambda: None) -> None:
        self._emergency, self._chosen = emergency, chosen

    def profile(self, width: int, height: int) -> list[Line]:
        return flooded.profile(self._emergency.situation.profile, width, height, self._box(_Z, 1))

    def plan(self, width: int, height: int) -> list[Line]:
        return flooded.plan(self._emergency.situation.plan, width, height, self._box(_Y, -1))

    def section(self, width: int, height: int) -> list[Line]:
        ship, situation = self._emergency.ship, self._emergency.situation
        x_m, view = situation.section
        return flooded.section(view, situation.now.result.heel_deg or 0.0, ship.place(x_m), width, height)

    def gz(self, width: int, height: int) -> list[Line]:
        situation = self._emergency.situation
        return flooded.residual_gz(situation.now, situation.after, width, height)

    def _box(self, up: int, sign: int) -> Outline:
        geometry, space = self._emergency.ship.geometry, self._chosen()
        if geometry is None or space is None or space.id not in geometry.plans:
            return []
        mesh = geometry.space(space.id)
        (aft_m, low_m), (fwd_m, high_m) = mesh.low_m[[0, up]], mesh.high_m[[0, up]]
        corners_m = [(aft_m, low_m), (fwd_m, low_m), (fwd_m, high_m), (aft_m, high_m), (aft_m, low_m)]
        return [np.array(corners_m) * [1, sign]]
