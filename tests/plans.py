"""Every plan that the planner could choose, so that tests do not depend on its choice."""

from dataclasses import replace

from classify.runs.classification import Classification
from classify.runs.options import Options
from classify.search.plan import NEVER, LevelCost, Plan
from classify.search.routes import routes, seeded_plan


def every_plan(job, deepest=4):
    options = job.options
    backend = "dlx" if options.backend == "auto" else options.backend
    template = Plan(options.method, backend, "elements", NEVER)
    general_only = options.verify or backend != "dlx" or options.method != "augmentation"
    for route in routes(job.engine, template, None, general_only):
        if route.template.is_specialised:
            yield route.template
            continue
        level = 0
        while True:
            if route.can_finish(level, 10_000):
                yield route.plan(level)
            if (route.template.growth != "elements" and level >= deepest) or not route.can_grow(
                level
            ):
                break
            level += 1
        if route.template.growth != "elements":
            yield route.template
    if options.method != "orderly":
        yield seeded_plan(job.engine, template, job.spec.find[0].name)


def classification(spec, **options):
    return Classification(spec, Options(**options))


def run_plan(job, plan, sliced=False):
    """`sliced` makes the search look long, so that it is cut into many jobs."""
    job.choose_plan = lambda: replace(
        plan, levels=(LevelCost(1, 1),) * 2 + (LevelCost(1, 1e9),) * sliced
    )
    return job.run()
