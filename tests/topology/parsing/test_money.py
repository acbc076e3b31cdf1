import pytest

from centerplace import load_topology, place


def network(folder, *rents):
    (folder / "links.csv").write_text("from,to\na,b\n")
    rows = "".join(f'{name},"{rent}"\n' for name, rent in zip("ab", rents, strict=True))
    (folder / "sites.csv").write_text(f"name,rent\n{rows}", encoding="utf-8")
    return load_topology(folder / "links.csv", nodes=folder / "sites.csv")


@pytest.mark.parametrize(
    ("rents", "amounts"),
    [
        (("€1,200", "€950"), [1200, 950]),
        (("€1.200", "€950"), [1200, 950]),
        (("1.200,50 €", "950,00 €"), [1200.5, 950]),
        (("$ 1,200.50", "950"), [1200.5, 950]),
        (("CHF 1'200", "CHF 9.5"), [1200, 9.5]),
        (("1 200 kr", ""), [1200, None]),
    ],
)
def test_amounts_with_a_currency_are_numbers(tmp_path, rents, amounts):
    topology = network(tmp_path, *rents)
    assert topology.node_attributes["rent"] == amounts
    assert any('"rent" as amounts' in note for note in topology.notes)


@pytest.mark.parametrize("rents", [("€100", "$100"), ("SFP 10", "SFP 25"), ("€1.2.3", "€4")])
def test_other_text_stays_text(tmp_path, rents):
    assert network(tmp_path, *rents).node_attributes["rent"] == list(rents)


def test_they_are_costs(tmp_path):
    assert place(network(tmp_path, "€1,200", "€950"), failures=0, cost="rent").cost == 950
