import pytest
from corpus.archives import write_archive


@pytest.fixture(scope="session")
def archive(tmp_path_factory):
    """Not to be changed."""
    return write_archive(tmp_path_factory.mktemp("archive"))


@pytest.fixture(scope="session")
def serneta(data):
    import jondo

    paths = sorted(data.glob("flamenco/historic/solea-la_serneta_[34]-*"))
    return jondo.Corpus(paths, pattern="solea-{style}-{singer}-{year}")
