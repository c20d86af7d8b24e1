import pytest


@pytest.fixture(params=["jondo:pitch", "jondo:onsets", "jondo:notes"])
def key(request):
    return request.param


@pytest.fixture(params=[1, 2], ids=["paper", "learned"])
def method(request):
    """Parameters that choose each method in turn."""
    return {"method": request.param}
