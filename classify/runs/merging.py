"""Adds up the summaries of parts."""

from collections.abc import Mapping
from dataclasses import replace

from classify.errors import ClassifyError
from classify.runs.summary import Summary
from classify.runs.totals import Totals


def merge(parts: Mapping[str, Summary]) -> Summary:
    """The keys say where each summary came from."""
    first_file, first = next(iter(parts.items()))
    owners: dict[int, str] = {}
    totals = Totals()
    count = first.part[1] if first.part else 0
    for file, summary in parts.items():
        if summary.part is None:
            raise ClassifyError(f"{file} is not a part: it was run without --part")
        # Names and comments may differ between copies of a spec; the fingerprint covers the rest.
        if (
            replace(summary.setting, name=first.setting.name, spec=first.setting.spec)
            != first.setting
        ):
            raise ClassifyError(
                f"{file} is a foreign part: its spec, parameters, flags or plan are not those of "
                f"{first_file}"
            )
        index, own_count = summary.part
        if own_count != count:
            raise ClassifyError(f"{file} is one of {own_count} parts, but {first_file} of {count}")
        if index in owners:
            raise ClassifyError(f"part {index}/{count} is repeated: {owners[index]} and {file}")
        if not summary.complete:
            raise ClassifyError(f"{file}: part {index}/{count} is not complete")
        owners[index] = file
        totals.add(summary.totals)
    if sorted(owners) != list(range(min(count, len(owners) + 1))):
        missing = [str(i) for i in range(min(count, len(owners) + 20)) if i not in owners]
        more = ", ..." if count - len(owners) > len(missing) else ""
        raise ClassifyError(f"of the {count} parts, these are missing: {', '.join(missing)}{more}")
    return Summary(first.setting, totals, True, None, first.slices)
