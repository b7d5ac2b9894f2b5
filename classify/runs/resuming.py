"""What a run directory that an earlier release began is still good for."""

from typing import TYPE_CHECKING, NamedTuple

from classify.certificates.writing import has_piece
from classify.compile.driver import Compiled
from classify.runs.fingerprints import SEARCH_VERSION
from classify.runs.mended import before_mending, means_the_same
from classify.runs.options import Options
from classify.spec.model import Spec

if TYPE_CHECKING:
    from classify.runs.directory import RunDirectory


class Age(NamedTuple):
    is_older: bool  # its finished jobs do not add up with ours
    is_void: bool  # even its finished result is of no use
    is_mended: bool  # the bundled spec has changed since


def age_of(directory: "RunDirectory", spec: Spec, options: Options, compiled: Compiled) -> Age:
    version = directory.fact("search_version")
    is_older = version not in (None, SEARCH_VERSION)
    # The first release merged the elements of two sets, and so counted other objects.
    is_void = version == 1 and bool(compiled.constants.declared.apart)
    # Another release's lemmas may be of another statement. A piece shows that they are not.
    if is_older and options.certificate and not has_piece(options.certificate, options.part):
        is_void = True
    if unmended := before_mending(spec, directory):
        return Age(True, is_void or not means_the_same(unmended, spec), is_mended=True)
    return Age(is_older, is_void, is_mended=False)


def start_again(directory: "RunDirectory", age: Age) -> str:
    """Sets its progress aside, and returns what to tell the user."""
    kept = directory.set_aside()
    cause = "had a fault in this spec" if age.is_mended else "divides the search differently"
    return (
        f"{directory.path} was begun by a release that {cause}, so the run starts again; its "
        f"progress is kept in {kept}"
    )
