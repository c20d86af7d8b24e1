"""What the plugins say of themselves, against what hosts and the Vamp plugin tester ask."""

import re

import pytest
from hosts.driver import OUTPUTS, load, vamp, vampyhost

CURVES = {"pitch", "melody", "voicing", "envelope", "slope", "volume", "dip", "probability"}
GRIDS = {"salience": (184, 100), "profile": (12, 1)}  # bins, and features a second
SPANS = {
    *("notes", "midi", "sung", "confidence", "vibrato", "vibratorate", "degree"),
    *("phrases", "verses", "lines"),
}
PARAMETERS = {
    *("method", "a-cappella", "channel", "min-pitch", "max-pitch", "voicing-tolerance"),
    *("vocal-filter", "global-pitch-classes", "min-duration", "tuning", "detail"),
    *("envelope-threshold", "slope-threshold", "volume-threshold", "dip-threshold"),
    *("tonic", "mode"),
}


def settings(plugin):
    return {p["identifier"]: plugin.get_parameter_value(p["identifier"]) for p in plugin.parameters}


def test_the_library_has_the_public_names():
    assert {key: vamp.get_outputs_of(key) for key in vamp.list_plugins()} == OUTPUTS


def test_everything_is_named_and_described_in_ascii(key):
    plugin = load(key)
    for described in [plugin.info, *plugin.parameters, *plugin.get_outputs()]:
        assert re.fullmatch(r"[A-Za-z0-9_-]+", described["identifier"])
        assert re.fullmatch(r"[ -~]+", described["name"])
        assert re.fullmatch(r"[ -~]+", described["description"])
    assert plugin.info["maker"]
    assert plugin.info["copyright"]
    assert vamp.get_category_of(key)


def test_input_is_one_or_two_channels_of_whole_blocks(key):
    plugin = load(key)
    assert plugin.inputDomain == vampyhost.TIME_DOMAIN
    assert (plugin.get_min_channel_count(), plugin.get_max_channel_count()) == (1, 2)
    assert plugin.get_preferred_step_size() == plugin.get_preferred_block_size() > 0


def test_defaults_are_in_range_and_on_the_step(key):
    plugin = load(key)
    assert settings(plugin) == {p["identifier"]: p["defaultValue"] for p in plugin.parameters}
    assert set(settings(plugin)) == PARAMETERS
    for parameter in plugin.parameters:
        low, default = parameter["minValue"], parameter["defaultValue"]
        assert low <= default <= parameter["maxValue"]
        if parameter["isQuantized"]:
            assert (default - low) % parameter["quantizeStep"] == 0


def test_curves_and_grids_have_a_fixed_rate_and_all_else_a_variable_one(key):
    for output in load(key).get_outputs():
        assert output["hasFixedBinCount"]
        if output["identifier"] in {*CURVES, *GRIDS}:
            assert output["sampleType"] == vampyhost.FIXED_SAMPLE_RATE
            assert (output["binCount"], output["sampleRate"]) == GRIDS.get(
                output["identifier"], (1, 100)
            )
        else:
            assert output["sampleType"] == vampyhost.VARIABLE_SAMPLE_RATE
        assert output["hasDuration"] == (output["identifier"] in SPANS)


@pytest.mark.parametrize(
    ("plugin", "name", "bins", "unit"),
    [
        ("jondo:notes", "notes", 1, "Hz"),
        ("jondo:notes", "midi", 1, "MIDI units"),
        ("jondo:notes", "pitchclasses", 12, ""),
        ("jondo:onsets", "onsets", 0, ""),
        ("jondo:pitch", "phrases", 0, ""),
        ("jondo:pitch", "verses", 0, ""),
        ("jondo:pitch", "lines", 0, ""),
        ("jondo:pitch", "pitch", 1, "Hz"),
    ],
)
def test_bins_and_units_choose_the_right_layer(plugin, name, bins, unit):
    output = load(plugin).get_output(name)
    assert (output["binCount"], output["unit"]) == (bins, unit)


def test_a_parameter_that_only_the_paper_s_method_uses_says_so(key):
    marked = {p["identifier"] for p in load(key).parameters if "paper's method" in p["name"]}
    assert marked == {name for name in PARAMETERS if name.endswith("-threshold")}


def test_a_wrong_value_becomes_the_nearest_right_one(key):
    plugin = load(key)
    for parameter in plugin.parameters:
        for wrong, right in [("nan", "defaultValue"), ("inf", "maxValue"), ("-1e30", "minValue")]:
            plugin.set_parameter_value(parameter["identifier"], float(wrong))
            assert plugin.get_parameter_value(parameter["identifier"]) == parameter[right]
