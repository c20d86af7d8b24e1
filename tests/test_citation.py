from pathlib import Path

import yaml

import jondo


def test_the_citation_credits_the_paper_and_names_this_release():
    citation = yaml.safe_load((Path(__file__).parents[1] / "CITATION.cff").read_text("utf-8"))
    authors = citation["preferred-citation"]["authors"]
    assert [author["family-names"] for author in authors] == ["Kroher", "Gómez"]
    assert citation["version"] == jondo.__version__
