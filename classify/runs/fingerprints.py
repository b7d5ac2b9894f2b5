"""Digests that tell whether two runs are pieces of the same search."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import replace

from classify.runs.totals import Totals
from classify.search.jobs import Job
from classify.search.plan import Plan, plan_to_json
from classify.spec.model import Spec
from classify.switches import Without

# Raise this with any change to which job yields which class: invariants, the labeller's choices,
# the order of branching. Jobs from before and after such a change do not add up.
SEARCH_VERSION = 8


def digest_of(data: object) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()[:32]


def spec_fingerprint(spec: Spec) -> str:
    """Blind to comments, spacing, the name, the description and the file's place."""

    def words(text: str) -> list[str]:
        return text.split()

    # The first release had none of these keys, and its digests must stay as they are.
    later: list[object] = [spec_fingerprint(spec.of_entry(entry)) for entry in spec.never]
    later += [(spec.objective.kind, words(spec.objective.source.text))] if spec.objective else []
    later += [("keep", words(spec.keep.text))] if spec.keep else []
    later += [("table", spec.table)] if spec.table else []
    later += [("code", spec.own_code.digest)] if spec.own_code else []
    later += [(spec.varying, sorted(spec.sizes.items()))] if spec.varying else []
    later += [(name, f.parameters, words(f.body.text)) for name, f in spec.functions.items()]
    return digest_of(
        [
            sorted(spec.parameters.items()),
            *(
                [(name, words(source.text)) for name, source in section.items()]
                for section in (spec.sets, spec.given, spec.statistics, spec.search)
            ),
            *([(u.name, words(u.source.text)) for u in part] for part in (spec.find, spec.exists)),
            [words(source.text) for source in spec.constraints],
            *(
                [(f.targets, f.form, [words(a.text) for a in f.arguments]) for f in forms]
                for forms in (spec.symmetry, spec.automorphisms)
            ),
            *later,
            *spec.extremal,
        ]
    )


def search_fingerprint(
    spec: Spec, plan: Plan, jobs: Sequence[Job], bound: int | None, without: Without
) -> str:
    steps = plan_to_json(replace(plan, levels=()))
    firsts = [job for job in jobs if job.slice == 0]  # the other slices follow from these
    return digest_of(
        [SEARCH_VERSION, spec_fingerprint(spec), steps, firsts, bound, *sorted(without)]
    )


def result_fingerprint(search: str, jobs_done: Iterable[int], totals: Totals) -> str:
    """Stored summaries hold this, so what goes into it must stay as it is."""
    orders = [(hex(order), count) for order, count in sorted(totals.orders.items())]
    counts = [totals.classes, orders, sorted(totals.statistics.items())]
    counts += [] if totals.score is None else [totals.score]
    counts += [sorted(own.items()) for own in (totals.inputs, totals.sliced_inputs) if own]
    return digest_of([search, sorted(jobs_done), counts])
