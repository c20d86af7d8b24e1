"""A program is shorthand for values, which it sets when it is selected."""

import pytest
from hosts.driver import RATE, finish, initialised, load, phrase, run
from hypothesis import given
from hypothesis import strategies as st

KEY = "jondo:notes"
PRESETS = {
    "Voice and guitar": {},
    "A cappella": {"a-cappella": 1},
    "The paper's method": {"method": 1},
}
DEFAULTS = {each["identifier"]: each["defaultValue"] for each in load(KEY).parameters}
PROGRAMS = load(KEY).programs
CHOICES = {"method": [0, 1, 2], "a-cappella": [0, 1], "tuning": [0, 415], "tonic": [0, 5]}

changes = st.fixed_dictionaries({}, optional={k: st.sampled_from(v) for k, v in CHOICES.items()})
calls = st.one_of(st.sampled_from(PROGRAMS), changes, changes.map(DEFAULTS.__or__))


def settings(plugin):
    return {name: plugin.get_parameter_value(name) for name in DEFAULTS}


def make(plugin, call):
    if isinstance(call, str):
        plugin.select_program(call)
    else:
        plugin.set_parameter_values(call)


def started(plugin):
    assert initialised(plugin)
    return finish(plugin, phrase())


def test_the_presets_come_first_and_each_resets_what_it_does_not_name(key):
    plugin = load(key, RATE, {"tuning": 432})
    assert plugin.programs[:3] == list(PRESETS)
    for name in [*PRESETS, *reversed(PRESETS)]:
        plugin.select_program(name)
        assert settings(plugin) == DEFAULTS | PRESETS[name]


@pytest.mark.parametrize("name", PRESETS)
def test_after_every_parameter_was_set_a_preset_counts_and_leaves_the_rest(name):
    plugin = load(KEY, RATE, DEFAULTS | {"tuning": 415})
    plugin.select_program(name)
    assert started(plugin) == run(KEY, phrase(), PRESETS[name] | {"tuning": 415})
    assert settings(plugin) == DEFAULTS | PRESETS[name] | {"tuning": 415}


@pytest.mark.parametrize("between", [initialised, lambda plugin: plugin.select_program("cante")])
def test_after_a_run_or_another_program_a_preset_resets_them_again(between):
    plugin = load(KEY, RATE, DEFAULTS | {"tuning": 415})
    between(plugin)
    plugin.select_program(PROGRAMS[0])
    assert settings(plugin) == DEFAULTS


@given(st.lists(calls, max_size=5))
def test_reading_changes_nothing_and_what_is_read_is_what_runs(series):
    unread, read, plain = load(KEY), load(KEY), load(KEY)
    for call in series:
        make(unread, call)
        make(read, call)
        settings(read)
    told = settings(read)
    last = next((call for call in reversed(series) if isinstance(call, str)), PROGRAMS[0])
    plain.select_program(last)  # for its model
    plain.set_parameter_values(told)
    assert started(unread) == started(read) == started(plain)
    assert settings(unread) == settings(read) == told


@given(st.sampled_from(PROGRAMS), changes)
def test_sonic_visualiser_s_dialog_is_what_runs_unless_it_contradicts_the_program(name, changed):
    """The calls of version 4.5.1, which asks what each program holds before it sets anything."""
    plugin, holds = load(KEY), {}
    for program in PROGRAMS:
        plugin.select_program(program)
        holds[program] = settings(plugin)
    plugin.select_program(PROGRAMS[0])
    dialog = holds[name] | changed
    for call in (DEFAULTS, dialog, name):
        make(plugin, call)
    named = PRESETS.get(name, {"method": 2} if dialog["method"] == 1 else {})
    assert settings(plugin) == dialog | named
    assert name not in PRESETS or holds[name] == DEFAULTS | named
