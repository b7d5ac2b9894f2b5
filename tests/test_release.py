"""The version is stated in `classify/__init__.py`, and all else agrees with it."""

from importlib import metadata
from pathlib import Path

import yaml

from classify import __version__

CITATION = yaml.safe_load((Path(__file__).parents[1] / "CITATION.cff").read_text())


def test_the_installed_package_has_the_version():
    assert metadata.version("classify-iso") == __version__


def test_the_citation_has_the_version():
    assert CITATION["version"] == __version__


def test_the_citation_names_the_project_and_no_person():
    assert CITATION["authors"] == [{"name": "The classify project"}]
