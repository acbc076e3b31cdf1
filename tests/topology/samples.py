"""One network, the path 1 - 2 - 3, in every text format: file name -> (format, content)."""

SAMPLES = {
    "net.csv": ("csv", 'From,To,Length (km)\n1,2,"12.5"\n2,3,7\n'),
    "net.tsv": ("tsv", "source\ttarget\n1\t2\n2\t3\n"),
    "matrix.csv": ("csv", ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n"),
    "cables.csv": ("csv", "ID,Device A,Termination A,Device B,Termination B\n7,1,e0,2,e0\n8,2,e1,3,e0\n"),
    "net.txt": ("edgelist", "# Nodes: 3 Edges: 2\n1 2 0.5\n2 3 4\n"),
    "net.gr": ("pace", "c a path\np ds 3 2\n1 2\n2 3\n"),
    "net.col": ("dimacs", "c a path\np edge 3 2\ne 1 2\ne 2 3\n"),
    "net.mtx": ("matrix-market", "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n"),
    "as-rel.txt": ("caida", "# inferred\n1|2|-1\n2|3|0\n"),
    "net.cch": (
        "rocketfuel",
        "1 @Oslo + bb\t(1) &1 -> <2> {-9} =a.net r0\n2 @Oslo (2) -> <1> <3> =b! r0\n3 @? (1) -> <2> =c r1\n-9 =x r1\n",
    ),
    "net.gml": (
        "gml",
        'graph [\n node [ id 0 label "1" Latitude 5.5 ]\n node [ id 1 label "2" ]\n node [ id 2 label "3" ]\n'
        " edge [ source 0 target 1 ]\n edge [ source 1 target 2 ]\n]\n",
    ),
    "net.graphml": (
        "graphml",
        '<?xml version="1.0"?>\n<graphml><key id="k" for="node" attr.name="rent" attr.type="int"/>\n<graph>\n'
        '<node id="1"><data key="k">4</data></node><node id="2"/><node id="3"/>\n'
        '<edge source="1" target="2"/><edge source="2" target="3"/>\n</graph></graphml>\n',
    ),
    "net.gexf": (
        "gexf",
        '<gexf><graph><nodes><node id="a" label="1"/><node id="2"/><node id="3"/></nodes>\n'
        '<edges><edge source="a" target="2" weight="2"/><edge source="2" target="3"/></edges></graph></gexf>\n',
    ),
    "net.dot": ("dot", 'graph net {\n  a [label="1"];\n  a:e0 -- 2 -- { 3 } [color=red]\n}\n'),
    "net.json": (
        "json",
        '{"nodes": [{"id": 1, "pos": [0.5, 2]}, {"id": 2}, {"id": 3}],\n'
        ' "links": [{"source": 1, "target": 2}, {"source": 2, "target": 3}]}\n',
    ),
    "net.yaml": ("yaml", "nodes: {1: &core {role: core}, 2: *core, 3: }\nlinks:\n  - [1, 2]\n  - {from: 2, to: 3}\n"),
    "net.clab.yml": (
        "containerlab",
        'name: lab\ntopology:\n  nodes: {1: {kind: linux}, 2: , 3: }\n  links:\n    - endpoints: ["1:e1", "2:e1"]\n'
        "    - endpoints: [{node: 2, interface: e2}, {node: 3, interface: e1}]\n",
    ),
    "sndlib.txt": (
        "sndlib",
        "?SNDlib native format; type: network; version: 1.0\nNODES (\n 1 ( 6.5 50.1 )\n 2 ( 7.5 51.2 )\n 3\n)\n"
        "LINKS (\n L1 ( 1 2 ) 0 0 0 9 ( 40 3 )\n L2 ( 2 3 ) 0 0 0 9 ( )\n)\nDEMANDS (\n D1 ( 1 3 ) 1 5 UNLIMITED\n)\n",
    ),
    "sndlib.xml": (
        "sndlib-xml",
        '<network><networkStructure><nodes><node id="1"/><node id="2"/><node id="3"/></nodes>\n<links>'
        "<link><source>1</source><target>2</target></link><link><source>2</source><target>3</target></link></links>\n"
        "</networkStructure><demands><demand><source>1</source><target>3</target></demand></demands></network>\n",
    ),
    "case3.m": (
        "matpower",
        "function mpc = case3\nmpc.bus = [\n 1 3 0;\n 2 1 5;\n 3 1 5;\n];\nmpc.branch = [\n 1 2 0.1;\n 2 3 0.1;\n];\n",
    ),
    "net.inp": (
        "epanet",
        "[TITLE]\nA path\n[JUNCTIONS]\n2 10 ;here\n3 10\n[RESERVOIRS]\n1 90\n[PIPES]\nP1 2 3 100 8\n"
        "[PUMPS]\nU1 1 2 HEAD 1\n[END]\n",
    ),
    "net.geojson": (
        "geojson",
        '{"type": "FeatureCollection", "features": [\n'
        + "".join(
            f'{{"geometry": {{"type": "Point", "coordinates": [{x}.5, 0]}}, "properties": {{"name": "{x}"}}}},\n'
            for x in "123"
        )
        + '{"geometry": {"type": "LineString", "coordinates": [[1.5, 0], [2, 1], [2.5, 0]]}, "properties": null},\n'
        '{"geometry": null, "properties": {"from": "2", "to": "3", "length_km": 7.5}}]}\n',
    ),
    "ofds.json": (
        "ofds",
        '{"networks": [{"id": "n", "nodes": [{"id": "a", "name": "1",\n'
        ' "location": {"type": "Point", "coordinates": [1.5, 2]}}, {"id": "2"}, {"id": "3"}],\n'
        ' "spans": [{"start": "a", "end": "2", "fibreLength": 12.5}, {"start": "2", "end": "3"}]}]}\n',
    ),
    "net.kml": (
        "kml",
        '<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><name>Sites</name>\n<Placemark><name>1</name>'
        '<ExtendedData><Data name="rent"><value>4</value></Data></ExtendedData>\n'
        "<Point><coordinates>0,0,0</coordinates></Point></Placemark>\n"
        "<Placemark><name>2</name><Point><coordinates>1, 0</coordinates></Point></Placemark>\n"
        "<Placemark><name>3</name><Point><coordinates>1,1</coordinates></Point></Placemark></Folder>\n"
        "<Placemark><LineString><coordinates>0,0 1.0,0\n1,1</coordinates></LineString></Placemark></Document></kml>\n",
    ),
    "net.drawio": (
        "drawio",
        '<mxfile><diagram><mxGraphModel><root><mxCell id="0"/>\n<mxCell id="a" value="1" vertex="1" parent="0">'
        '<mxGeometry x="90" width="40" height="40"/></mxCell>\n<mxCell id="b" value="2" vertex="1"/>'
        '<object id="c" label="3"><mxCell vertex="1"/></object>\n<mxCell id="d" edge="1" source="a" target="b"/>'
        '<mxCell id="e" edge="1" source="b" target="c" value="5 km"/>\n</root></mxGraphModel></diagram></mxfile>\n',
    ),
    "netbox.json": (
        "netbox-json",
        '{"count": 1, "next": null, "results": [{"id": 1, "length": 2.5, "length_unit": {"value": "m"},\n'
        ' "a_terminations": [{"object": {"name": "e0", "device": {"id": 12, "name": "2"}}}],\n'
        ' "b_terminations": [{"object": {"name": "e0", "device": {"id": 11, "name": "1"}}},\n'
        '  {"object": {"name": "e0", "device": {"id": 13, "name": "3"}}}]}]}\n',
    ),
    "gnpy.json": (
        "gnpy",
        '{"elements": [{"uid": "1", "type": "Roadm"}, {"uid": "2", "type": "Roadm"}, {"uid": "3", "type": "Roadm"},\n'
        ' {"uid": "f", "type": "Fiber", "params": {"length": 80.5, "length_units": "km"}}],\n'
        ' "connections": [{"from_node": "1", "to_node": "f"}, {"from_node": "f", "to_node": "2"},\n'
        ' {"from_node": "2", "to_node": "3"}]}\n',
    ),
    "net.gns3": (
        "gns3",
        '{"topology": {"nodes": [{"node_id": "a", "name": "1", "x": 5}, {"node_id": "b", "name": "2"},\n'
        ' {"node_id": "c", "name": "3"}], '
        '"links": [{"nodes": [{"node_id": "a", "port_number": 0}, {"node_id": "b"}]},\n'
        ' {"nodes": [{"node_id": "b", "label": {"text": "e1"}}, {"node_id": "c"}]}]}}\n',
    ),
    "cml.yaml": (
        "cml",
        "lab: {title: A path}\nnodes:\n  - {id: n0, label: 1, node_definition: iosv, configuration: secret,\n"
        "     interfaces: [{id: i0, label: Gi0/0}]}\n  - {id: n1, label: 2}\n  - {id: n2, label: 3}\n"
        "links:\n  - {n1: n0, i1: i0, n2: n1}\n  - {n1: n1, n2: n2, conditioning: {latency: 20}}\n",
    ),
    "netlab.yml": ("netlab", "defaults.device: frr\nnodes: [1, 2, 3]\nlinks:\n  - 1-2\n  - {2: , 3: , mtu: 1500}\n"),
    "lldp.log": (
        "lldp",
        "2>show lldp neighbors\nPort  Neighbor Device ID  Neighbor Port ID  TTL\nEt1   1   Ethernet1   120\n"
        "Et2   3   Ethernet1   120\n2>exit\n",
    ),
}
