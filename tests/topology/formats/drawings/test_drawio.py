import base64
import zlib
from urllib.parse import quote
from xml.sax.saxutils import quoteattr

import pytest

from centerplace.errors import InputError, LimitError
from tests.topology.helpers import nodes, noted, pairs, read


def shape(key, label, x=0, y=0, size=40, style="html=1", parent="1", relative=0):
    geometry = f'<mxGeometry x="{x}" y="{y}" width="{size}" height="{size}" relative="{relative}"/>'
    return (
        f'<mxCell id="{key}" value={quoteattr(label)} style="{style}" vertex="1" parent="{parent}">{geometry}</mxCell>'
    )


def connector(source, target, label="", point=(900, 900), parent="1"):
    ends = f'id="{source}>{target}" source="{source}" target="{target}"'
    geometry = f'<mxGeometry><mxPoint x="{point[0]}" y="{point[1]}" as="targetPoint"/></mxGeometry>'
    return f'<mxCell {ends} value="{label}" edge="1" parent="{parent}">{geometry}</mxCell>'


def model(*cells):
    return f'<mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>{"".join(cells)}</root></mxGraphModel>'


def compressed(text):
    return base64.b64encode(zlib.compress(quote(text).encode(), wbits=-15)).decode()


def file(*pages):
    return "<mxfile>" + "".join(f'<diagram name="P{n}">{page}</diagram>' for n, page in enumerate(pages)) + "</mxfile>"


AB = shape("a", "<b>Malmö</b>&nbsp;1"), shape("b", "b", 200)
PAIR = model(*AB, connector("a", "b"))


@pytest.mark.parametrize(
    "text", [PAIR, file(PAIR), file(compressed(PAIR)), file(model(), PAIR), f"<svg content={quoteattr(file(PAIR))}/>"]
)
def test_each_way_of_saving(tmp_path, text):
    topology = read(tmp_path, "diagram.xml", text)
    assert (topology.format, pairs(topology)) == ("drawio", ["Malmö 1-b"])


@pytest.mark.parametrize(
    "cells",
    [
        [shape("c", "c", 400), connector("b", "", point=(395, 20))],
        [shape("c", "c", 400), shape("p", "eth0", 1, 0, 8, parent="c", relative=1), connector("b", "p")],
        [shape("c", "", 400), shape("t", "c", 400, 45, style="text"), connector("b", "c")],
        [
            shape("g", "", 400, size=90, style="group"),
            shape("c", "", parent="g"),
            shape("t", "c", 0, 80, 9, "text", "g"),
            connector("b", "c"),
        ],
        [shape("c", "c", 400, size=99), shape("icon", "fan", 5, 5, parent="c"), connector("b", "c")],
    ],
    ids=["loose end", "port", "caption", "group", "decoration"],
)
def test_the_shape_that_a_connector_means(tmp_path, cells):
    topology = read(tmp_path, "net.drawio", model(shape("b", "b"), *cells))
    assert (topology.names, pairs(topology)) == (["b", "c"], ["b-c"])


def test_titles_frames_and_stray_lines_are_no_part_of_the_network(tmp_path):
    cells = (
        shape("title", "Campus", 0, -90, style="text"),
        shape("frame", "Hall", 500, size=300, style="swimlane"),
        shape("c", "c", 10, 10, parent="frame"),
        shape("spare", "spare one", 0, 500),
        shape("memo", "Ask Facilities", 0, 700, style="shape=note"),
        '<mxCell id="layer" parent="0" visible="0"/>',
    )
    lines = connector("a", "b"), connector("b", "c"), connector("a", "frame"), connector("a", "")
    topology = read(tmp_path, "net.drawio", file(model(*AB, *cells, *lines, connector("a", "c", parent="layer")), PAIR))
    assert (topology.names, pairs(topology)) == (["Malmö 1", "b", "c", "spare one"], ["Malmö 1-b", "b-c"])
    assert nodes(topology)["c"] == {"x": 530, "y": 30, "group": "Hall"}
    for phrase in ("Malmö 1 - Hall", "Malmö 1 - nothing", "Ask Facilities", "hidden", "move it first: P1"):
        assert noted(topology, phrase), phrase


def test_labels_give_ports_lengths_and_data(tmp_path):
    inner = '<mxCell vertex="1" parent="1"/>'
    device = f'<object id="c" label="%host%" host="core" rent="4" placeholders="1">{inner}</object>'
    port = shape("p", "Gi0/1", -0.8, style="edgeLabel", parent="a>c")
    topology = read(tmp_path, "net.drawio", model(shape("a", "a"), device, connector("a", "c", "10G, 12.5 km"), port))
    assert nodes(topology)["core"]["rent"] == 4
    assert topology.link_attributes == {"source_port": ["Gi0/1"], "label": ["10G, 12.5 km"], "length_km": [12.5]}


def test_damaged_and_oversized_pages_are_refused(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="damaged"):
        read(tmp_path, "net.drawio", file(compressed(PAIR)[:80]))
    with pytest.raises(LimitError, match="nesting"):
        read(tmp_path, "net.drawio", model(shape("a", "a", parent="b"), shape("b", "b", parent="a")))
    monkeypatch.setenv("CENTERPLACE_MAX_BYTES", "5000")
    with pytest.raises(LimitError, match="BYTES"):
        read(tmp_path, "net.drawio", file(compressed(PAIR + "x" * 9000)))
