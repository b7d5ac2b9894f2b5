"""One combinatorial object from each isomorphism class, from a YAML spec."""

import pkgutil
from typing import TYPE_CHECKING

# In a checkout this folder hides the installed package, which alone has the compiled core.
__path__ = pkgutil.extend_path(__path__, __name__)
__version__ = "0.2.0"
__all__ = [
    "CheckError",
    "ClassifyError",
    "Count",
    "Estimate",
    "Match",
    "Representative",
    "RunError",
    "Spec",
    "SpecError",
    "SpecWarning",
    "Summary",
    "Verification",
    "canonical_form",
    "count",
    "estimate",
    "hereditary",
    "isomorphism",
    "load",
    "lookup",
    "read",
    "representatives",
    "run",
    "sample",
    "verify",
]

if TYPE_CHECKING:
    from classify.api import count, estimate, load, representatives, run, sample
    from classify.catalogue_api import (
        Match,
        Verification,
        canonical_form,
        isomorphism,
        lookup,
        read,
        verify,
    )
    from classify.counting.result import Count
    from classify.errors import CheckError, ClassifyError, RunError, SpecError, SpecWarning
    from classify.estimates.estimation import Estimate
    from classify.output.representative import Representative
    from classify.runs.summary import Summary
    from classify.spec.model import Spec
    from classify.spec.own_code import hereditary
else:
    _HOMES = {
        "Representative": "output.representative",
        "Count": "counting.result",
        "Summary": "runs.summary",
        "Estimate": "estimates.estimation",
        "Spec": "spec.model",
        "hereditary": "spec.own_code",
        **dict.fromkeys(["Match", "Verification", "canonical_form"], "catalogue_api"),
        **dict.fromkeys(["isomorphism", "lookup", "read", "verify"], "catalogue_api"),
    }

    def __getattr__(name: str) -> object:
        """Imports on first use, so that the command line pays only for what it needs."""
        if name not in __all__:
            raise AttributeError(f"module 'classify' has no attribute '{name}'")
        import importlib

        home = "errors" if name.endswith(("Error", "Warning")) else _HOMES.get(name, "api")
        return getattr(importlib.import_module(f"classify.{home}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
