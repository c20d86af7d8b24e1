"""Write rdf/jondo.n3 and the tables of docs/plugins.md from the library's own descriptors.

Run it after a change to the table of parameters or of outputs, once that is built:

    python -m scripts.describe_plugins
"""

import json
import os
import re
from collections.abc import Iterator
from typing import Any

import vampyhost

import jondo
from jondo._base.options import PARAMETERS
from scripts import ROOT

PLUGINS = ("pitch", "onsets", "notes")
PREFIXES = {
    "af": "http://purl.org/ontology/af/",
    "dc": "http://purl.org/dc/elements/1.1/",
    "doap": "http://usefulinc.com/ns/doap#",  # unused, but Sonic Visualiser fails without it
    "foaf": "http://xmlns.com/foaf/0.1/",
    "owl": "http://www.w3.org/2002/07/owl#",
    "vamp": "http://purl.org/ontology/vamp/",
    "": "http://vamp-plugins.org/rdf/plugins/jondo#",
}
# What each output means in the Audio Features ontology. A curve typed Onset would be drawn as a
# segmentation, and so would the values of notes if they were typed MusicSegment.
MEANINGS = {
    "Pitch": ["pitch", "voiced", "melody", "cents", "names"],
    "Signal": ["voicing", "confidence", "vibrato", "vibratorate", "salience"],
    "MusicSegment": ["phrases", "verses", "lines", "degree"],
    "Onset": ["onsets"],
    "OnsetDetectionFunction": ["envelope", "slope", "volume", "dip", "probability"],
    "Note": ["notes", "midi", "sung"],
    "KeyChange": ["tonic", "mode"],
    "Tuning": ["tuning"],
    "Chromagram": ["pitchclasses", "profile"],
}

Descriptor = dict[str, Any]
Facts = list[tuple[str, str]]


def literal(value: str | float | list[str]) -> str:
    if isinstance(value, list):
        return f"( {' '.join(map(literal, value))} )"
    return json.dumps(value) if isinstance(value, str) else f"{value:g}"


def facts(descriptor: Descriptor, **predicates: str) -> Facts:
    """A statement for each of these keys that the descriptor has."""
    named = {"identifier": "vamp:identifier", "name": "dc:title", "description": "dc:description"}
    pairs = (named | predicates).items()
    return [(predicate, literal(descriptor[key])) for key, predicate in pairs if key in descriptor]


def resource(name: str, statements: Facts) -> str:
    return name + " " + " ;\n    ".join(" ".join(pair) for pair in statements) + " .\n"


def ranged_facts(descriptor: Descriptor, **more: str) -> Facts:
    span = {"minValue": "vamp:min_value", "maxValue": "vamp:max_value"}
    return facts(descriptor, unit="vamp:unit", **span, quantizeStep="vamp:quantize_step", **more)


def parameter_facts(parameter: Descriptor) -> Facts:
    kinds = "vamp:Parameter" + ", vamp:QuantizedParameter" * parameter["isQuantized"]
    more = ranged_facts(parameter, defaultValue="vamp:default_value", valueNames="vamp:value_names")
    return [("a", kinds), *more]


def output_facts(output: Descriptor) -> Facts:
    dense = output["sampleType"] == vampyhost.FIXED_SAMPLE_RATE
    kinds = "vamp:DenseOutput" if dense else "vamp:SparseOutput"
    kinds += ", vamp:KnownExtentsOutput" * output.get("hasKnownExtents", False)
    kinds += ", vamp:QuantizedOutput" * output.get("isQuantized", False)
    names = {"binNames": "vamp:bin_names"} if any(output.get("binNames", [])) else {}
    (meaning,) = (name for name, outputs in MEANINGS.items() if output["identifier"] in outputs)
    return [
        ("a", kinds),
        *ranged_facts(output, binCount="vamp:bin_count", **names, sampleRate="vamp:sample_rate"),
        ("vamp:fixed_bin_count", '"true"'),
        ("vamp:sample_type", "vamp:FixedSampleRate" if dense else "vamp:VariableSampleRate"),
        ("vamp:computes_signal_type" if dense else "vamp:computes_event_type", f"af:{meaning}"),
    ]


def turtle(plugins: dict[str, Any]) -> Iterator[str]:
    yield "# Written by scripts/describe_plugins.py.\n"
    yield "".join(f"@prefix {name}: <{address}> .\n" for name, address in PREFIXES.items())
    yield resource("<>", [("a", "vamp:PluginDescription"), ("foaf:primaryTopic", ":library")])
    yield resource(":maker", [("foaf:name", literal(plugins["notes"].info["maker"]))])
    library = {"identifier": "jondo", "name": "jondo", "description": jondo.__doc__}
    members = [("vamp:available_plugin", f":{key}") for key in plugins]
    yield resource(
        ":library",
        [("a", "vamp:PluginLibrary"), *facts(library), ("foaf:maker", ":maker"), *members],
    )
    for key, plugin in plugins.items():
        outputs = {f":{key}_output_{o['identifier']}": o for o in plugin.get_outputs()}
        statements = [
            ("a", "vamp:Plugin"),
            *facts(plugin.info, copyright="dc:rights"),
            ("vamp:name", literal(plugin.info["name"])),
            ("foaf:maker", ":maker"),
            ("owl:versionInfo", literal(str(plugin.info["pluginVersion"]))),
            ("vamp:vamp_API_version", "vamp:api_version_2"),
            ("vamp:input_domain", "vamp:TimeDomain"),
            *(("vamp:parameter", f":parameter_{p['identifier']}") for p in plugin.parameters),
            *(("vamp:output", name) for name in outputs),
        ]
        yield resource(f":{key}", statements)
        yield from (resource(name, output_facts(output)) for name, output in outputs.items())
    for parameter in plugins["notes"].parameters:  # the same in all three
        yield resource(f":parameter_{parameter['identifier']}", parameter_facts(parameter))


def table(header: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def output_row(output: Descriptor) -> list[str]:
    if output["sampleType"] == vampyhost.FIXED_SAMPLE_RATE:
        shape = "curve" if output["binCount"] == 1 else "grid"
    else:
        shape = "spans" if output["hasDuration"] else "instants"
    texts = [output["name"], shape, output["unit"], output["description"]]
    return [f"`{output['identifier']}`", *texts]


def parameter_row(parameter: Any) -> list[str]:
    values = f"{parameter.lowest_manual or parameter.minimum:g} to {parameter.maximum:g}"
    values = "0, or " * bool(parameter.lowest_manual) + f"{values} {parameter.unit}".rstrip()
    if names := ["off", "on"] if parameter.is_switch else parameter.value_names:
        values = ", ".join(f"{number} {name}" for number, name in enumerate(names))
    default = f"{parameter.default:g}"
    return [f"`{parameter.identifier}`", parameter.name, values, default, parameter.description]


def with_tables(page: str, plugins: dict[str, Any]) -> str:
    """The page with a fresh table under each `<!-- table: NAME -->`."""
    header = ["output", "name in a host", "shape", "unit", "what it holds"]
    tables = {key: table(header, [*map(output_row, p.get_outputs())]) for key, p in plugins.items()}
    header = ["parameter", "name in a host", "values", "default", "what it does"]
    tables["parameters"] = table(header, [*map(parameter_row, PARAMETERS.values())])
    for name, text in tables.items():
        before, mark, after = page.partition(f"<!-- table: {name} -->\n")
        if not mark:
            raise SystemExit(f"docs/plugins.md has no place for the table {name}")
        page = before + mark + text + re.sub(r"\A(\|.*\n)*", "", after)
    return page


def main() -> None:
    os.environ["VAMP_PATH"] = jondo.plugin_path()
    plugins = {key: vampyhost.load_plugin(f"jondo:{key}", 44100, 0) for key in PLUGINS}
    (ROOT / "rdf/jondo.n3").write_text("\n".join(turtle(plugins)), "utf-8", newline="\n")
    page = ROOT / "docs/plugins.md"
    page.write_text(with_tables(page.read_text("utf-8"), plugins), "utf-8", newline="\n")


if __name__ == "__main__":
    main()
