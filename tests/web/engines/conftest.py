import pytest
from web.app.driving import PAGE
from web.engines.desktop import home, sound_server
from web.engines.firefox import firefox
from web.engines.tab import Tab
from web.engines.webkit import webkit

from jondo._synth import cante


@pytest.fixture(scope="session")
def song():
    return cante(seed=3, seconds=6)


@pytest.fixture(scope="module", params=[firefox, webkit])
def engine(request):
    """Its storage lasts from test to test, so each gives its recording a name of its own."""
    with home() as (folder, environment), sound_server(folder, environment) as sound:
        environment |= sound
        with request.param(folder, environment) as driver:
            yield driver, folder, environment


@pytest.fixture
def tab(engine):
    """An uncaught error in a page fails the test."""
    tab = Tab(*engine)
    yield tab
    tab.leave()
    assert not tab.faults


@pytest.fixture
def app(tab):
    if not PAGE.exists():
        pytest.skip("needs dist/jondo.html, which scripts/build-web writes with Emscripten")
    tab.open(PAGE)
    tab.find("#choose")
    return tab
