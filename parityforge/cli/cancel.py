"""``parityforge cancel``."""

from parityforge.cli.options import CatalogOption, JsonOption, RunArgument
from parityforge.cli.output import emit


def command(run: RunArgument, catalog: CatalogOption = None, as_json: JsonOption = False) -> None:
    """Stop a run, from any terminal. It keeps its progress and can be resumed."""
    from parityforge.db.catalog import Catalog
    from parityforge.db.runs import resume_command

    with Catalog(catalog) as opened:
        stopped = opened.cancel(run)
    text = {
        "running": f"Run {run} has been asked to stop, and has not answered yet.",
        "finished": f"Run {run} finished before it could be cancelled.",
        "failed": f"Run {run} had already failed.",
    }.get(stopped.state, f"Run {run} is cancelled; `{resume_command(stopped)}` goes on with it.")
    emit(stopped.to_json(), text, as_json)
