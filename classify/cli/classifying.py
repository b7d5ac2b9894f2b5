"""`classify SPEC` and `classify merge`."""

import json
import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import TextIO

from classify.cli.arguments import specs_of
from classify.cli.display import print_summary, status_of, table_text
from classify.cli.progress import progress_bar
from classify.errors import CheckError, ClassifyError
from classify.output.catalogue import catalogue_file
from classify.output.escaping import printable
from classify.output.files import check_writable, refuse_overwriting
from classify.output.formats import format_for
from classify.output.representative import Representative
from classify.runs.classification import Classification
from classify.runs.options import Options
from classify.runs.summary import Summary

_EXAMPLES = 3


def output_format(arguments: Namespace) -> str | None:
    if arguments.output is None:
        if arguments.format:
            raise ClassifyError("--format needs -o FILE, or -o - for standard output")
        return None
    check_writable(arguments.output)
    inputs = [arguments.spec, getattr(arguments, "run_dir", None)]
    refuse_overwriting(arguments.output, filter(None, inputs))
    return format_for(arguments.output, arguments.format)


def options_of(arguments: Namespace) -> Options:
    return Options(
        backend=arguments.backend,
        method=arguments.method,
        workers=arguments.workers,
        count_only=arguments.count,
        verify=arguments.verify,
        limit=arguments.limit,
        part=arguments.part,
        run_dir=arguments.run_dir,
        scheduler=arguments.scheduler,
        format=output_format(arguments),
        keep=arguments.keep,
    )


def run_command(arguments: Namespace) -> int:
    specs, ranged = specs_of(arguments)
    options = options_of(arguments)
    if len(specs) > 1 and options.run_dir:
        raise ClassifyError("a run directory holds one run, so it cannot go with a range")
    stream = sys.stderr if arguments.output == "-" else sys.stdout
    shares_terminal = arguments.output == "-" and sys.stdout.isatty()
    wanted = 0 if ranged or arguments.json or arguments.count or arguments.output else _EXAMPLES
    first: Classification | None = Classification(specs[0], options)
    summaries: list[Summary] = []
    examples: list[Representative] = []
    shown = 0
    try:
        with catalogue_file(arguments.output, options.format, specs[0]) as write:
            for spec in specs:
                classification, first = first or Classification(spec, options), None
                with progress_bar(not shares_terminal) as report:
                    summaries.append(classification.run(write, report, wanted))
                examples = classification.examples(wanted)
                summaries[-1].raise_if_failed()
                # With a catalogue, a summary waits until that is safely on the disk.
                if arguments.json and not write:
                    print(json.dumps(summaries[shown].to_json()), file=stream, flush=True)
                    shown += 1
    except CheckError:
        failed = [summary for summary in summaries if summary.failed_checks]
        show(failed, [], [], arguments.json, stream)
        raise
    show(summaries[shown:], ranged, examples, arguments.json, stream)
    return 0


def show(
    summaries: Sequence[Summary],
    ranged: Sequence[str],
    examples: Sequence[Representative],
    as_json: bool,
    stream: TextIO,
) -> None:
    if ranged and not as_json:
        rows: list[list[object]] = [[*ranged, "classes", "labelled", ""]]
        for summary in summaries:
            values = [summary.setting.parameters[name] for name in ranged]
            rows.append([*values, summary.classes, summary.labelled, status_of(summary)])
        if summaries[0].labelled is None:
            rows = [[*row[:-2], row[-1]] for row in rows]
        print(table_text(rows), file=stream)
        return
    for summary in summaries:
        if as_json:
            print(json.dumps(summary.to_json()), file=stream)
        else:
            print_summary(summary, examples, stream)


def merge_command(arguments: Namespace) -> int:
    from classify.runs.merging import merge, twins
    from classify.runs.stored import read_summary

    if len(set(arguments.files)) < len(arguments.files):
        repeated = max(arguments.files, key=arguments.files.count)
        raise ClassifyError(f"the part {repeated} is repeated")
    parts = {file: read_summary(file) for file in arguments.files}
    summary = merge(parts)
    for one, other in twins(parts):
        doubt = f"{one} and {other} have equal counts; make sure that neither is a relabelled copy"
        print(f"classify: warning: {printable(doubt)}", file=sys.stderr)
    show([summary], [], [], arguments.json, sys.stdout)
    summary.raise_if_failed()
    return 0
