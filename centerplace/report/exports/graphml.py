"""GraphML for yEd, Gephi and networkx."""

from centerplace.files.controls import spell_controls
from centerplace.planning.placement import Placement
from centerplace.report.exports.attributes import with_result
from centerplace.report.signature import SIGNATURE
from centerplace.topology.writing import render_graphml


def render(placement: Placement) -> bytes:
    return spell_controls(render_graphml(with_result(placement)), b"&#%d;") + b"<!-- %s -->\n" % SIGNATURE
