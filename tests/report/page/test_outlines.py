import json

import numpy as np
import pytest

from centerplace.report.page.map.outlines import outlines_around
from centerplace.report.page.map.outlines.rebuild import detail_of
from centerplace.report.page.map.projection import mercator


def around(*corners):
    return outlines_around(mercator(*np.array(corners, float).T))


def is_land(outlines, longitude, latitude):
    """By the even-odd rule, as the page fills it."""
    point, crossings = mercator(np.array(longitude), np.array(latitude)) / outlines["unit"], 0
    for steps in outlines["land"] + outlines["lakes"]:
        x, y = (np.cumsum(np.reshape(steps, (-1, 2)), axis=0) - [point.real, point.imag]).T
        next_x, next_y = np.roll(x, -1), np.roll(y, -1)
        crossings += np.sum(((y > 0) != (next_y > 0)) & ((x * next_y - next_x * y > 0) == (next_y > y)))
    return crossings % 2 == 1


@pytest.mark.parametrize(
    ("corners", "land", "water"),
    [
        ([(8, 55), (12.6, 57.7)], [(10.4, 55.35), (14.9, 55.13)], [(11.5, 56.5), (6, 56)]),  # Funen and Bornholm
        ([(100, 47), (101, 48)], [(100.5, 47.5), (98.6, 46.4)], []),  # Mongolia, with no coast in view
        ([(-90, 41), (-80, 47)], [(-85, 43.5)], [(-87, 43.5)]),  # Lake Michigan
        ([(174, -40), (203, 22)], [(178, -17.8), (204.5, 19.6)], [(190, 0)]),  # Fiji and Hawaii
        ([(-170, -50), (175, 70)], [(20, 10), (-100, 40), (-176, 66.8), (0, -80)], [(-40, 30), (80, -30)]),
    ],
)
def test_land_is_where_it_should_be(corners, land, water):
    outlines = around(*corners)
    assert [is_land(outlines, *point) for point in land + water] == [True] * len(land) + [False] * len(water)


def test_only_what_is_in_view_is_carried():
    small, world = (len(json.dumps(around(*corners))) for corners in ([(4, 51), (7, 53)], [(-170, -50), (175, 70)]))
    assert small < world / 5 < 150_000


def test_a_campus_is_too_small_for_outlines():
    assert around((8.54, 47.37), (8.55, 47.38)) is None


def test_detail_is_how_far_a_bend_stands_out():
    line = np.array([(0, 0), (2, 1), (4, 2), (8, 0)], float)
    assert detail_of(line).tolist() == [360, 0, 2, 360]
