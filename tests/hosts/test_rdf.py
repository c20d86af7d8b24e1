"""The RDF, the categories and the manual's tables, against the library's own descriptors."""

from pathlib import Path

import pytest
from hosts.driver import FOLDER, OUTPUTS, load, vamp, vampyhost
from rdflib import DC, FOAF, OWL, RDF, Graph, Literal, Namespace

from scripts import ROOT
from scripts.describe_plugins import with_tables

VAMP = Namespace("http://purl.org/ontology/vamp/")
AF = Namespace("http://purl.org/ontology/af/")
REMEDY = "build, run `python -m scripts.describe_plugins`, and build again"
PREDICATES = {
    "identifier": VAMP.identifier,
    "name": DC.title,
    "description": DC.description,
    "copyright": DC.rights,
    "unit": VAMP.unit,
    "minValue": VAMP.min_value,
    "maxValue": VAMP.max_value,
    "defaultValue": VAMP.default_value,
    "quantizeStep": VAMP.quantize_step,
    "valueNames": VAMP.value_names,
    "binCount": VAMP.bin_count,
    "binNames": VAMP.bin_names,
    "sampleRate": VAMP.sample_rate,
}


@pytest.fixture(scope="module")
def graph():
    return Graph().parse(ROOT / "rdf/jondo.n3", format="turtle")


def members(graph, node, predicate):
    return {str(graph.value(m, VAMP.identifier)): m for m in graph.objects(node, predicate)}


def plugin_nodes(graph):
    (library,) = graph.subjects(RDF.type, VAMP.PluginLibrary)
    name = graph.value(library, VAMP.identifier)
    return {f"{name}:{k}": v for k, v in members(graph, library, VAMP.available_plugin).items()}


def assert_says(graph, node, descriptor):
    for key, predicate in PREDICATES.items():
        said, expected = graph.value(node, predicate, any=False), descriptor.get(key)
        if expected is None or expected == [""]:
            assert said is None, REMEDY
        elif not isinstance(said, Literal):
            assert [str(item) for item in graph.items(said)] == expected, REMEDY
        elif isinstance(expected, str):
            assert str(said) == expected, REMEDY
        else:
            assert float(said) == pytest.approx(expected), REMEDY


def test_it_lists_the_plugins(graph):
    assert sorted(plugin_nodes(graph)) == sorted(vamp.list_plugins())


def test_plugin_and_parameters(graph, key):
    node, plugin = plugin_nodes(graph)[key], load(key)
    assert_says(graph, node, plugin.info)
    assert int(graph.value(node, OWL.versionInfo)) == plugin.info["pluginVersion"]
    assert str(graph.value(graph.value(node, FOAF.maker), FOAF.name)) == plugin.info["maker"]
    assert graph.value(node, VAMP.input_domain) == VAMP.TimeDomain
    nodes = members(graph, node, VAMP.parameter)
    assert set(nodes) == {parameter["identifier"] for parameter in plugin.parameters}, REMEDY
    for parameter in plugin.parameters:
        described = nodes[parameter["identifier"]]
        assert_says(graph, described, parameter)
        assert ((described, RDF.type, VAMP.QuantizedParameter) in graph) == parameter["isQuantized"]


def test_outputs(graph, key):
    nodes = members(graph, plugin_nodes(graph)[key], VAMP.output)
    assert set(nodes) == set(vamp.get_outputs_of(key)), REMEDY
    for output in load(key).get_outputs():
        node = nodes[output["identifier"]]
        assert_says(graph, node, output)
        dense = output["sampleType"] == vampyhost.FIXED_SAMPLE_RATE
        assert (node, RDF.type, VAMP.DenseOutput if dense else VAMP.SparseOutput) in graph
        meaning = graph.value(
            node, VAMP.computes_signal_type if dense else VAMP.computes_event_type
        )
        assert meaning in AF
        assert (meaning == AF.Onset) == (output["identifier"] == "onsets")
        segments = ("phrases", "verses", "lines", "degree")
        assert (meaning == AF.MusicSegment) == (output["identifier"] in segments)
        assert (meaning == AF.Note) == (output["identifier"] in ("notes", "midi", "sung"))


def test_it_declares_the_prefixes_that_sonic_visualiser_looks_up():
    graph = Graph(bind_namespaces="none").parse(ROOT / "rdf/jondo.n3", format="turtle")
    assert {"af", "dc", "doap", "foaf", "vamp"} <= {prefix for prefix, _ in graph.namespaces()}


def test_categories():
    assert {key: vamp.get_category_of(key) for key in OUTPUTS} == {
        "jondo:pitch": ["Pitch"],
        "jondo:onsets": ["Time", "Onsets"],
        "jondo:notes": ["Notes"],
    }


@pytest.mark.parametrize("name", ["jondo.n3", "jondo.cat", "jondo.svt", "jondo-salience.svt"])
def test_the_package_carries_them(name):
    assert Path(FOLDER, name).read_bytes() == (ROOT / "rdf" / name).read_bytes(), REMEDY


def test_the_manual_has_the_same_tables():
    page = (ROOT / "docs/plugins.md").read_text("utf-8")
    plugins = {key.removeprefix("jondo:"): load(key) for key in OUTPUTS}
    assert page == with_tables(page, plugins), REMEDY
    assert all(f"| {program} |" in page.replace("`", "") for program in plugins["notes"].programs)
