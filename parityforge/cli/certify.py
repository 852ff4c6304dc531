"""``parityforge certify``."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from parityforge.base.errors import InputError, ParityforgeError
from parityforge.base.wording import duration
from parityforge.certificates.certificate import USUAL_SECONDS
from parityforge.cli.options import CatalogOption, JsonOption, RunArgument
from parityforge.cli.output import emit, note

_NOTICEABLE_SECONDS = 5


def command(
    run: RunArgument,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FOLDER", help="A new or empty folder.")
    ],
    time_limit: Annotated[
        float, typer.Option(help="The longest check to write, in estimated seconds.")
    ] = USUAL_SECONDS,
    no_check: Annotated[
        bool, typer.Option("--no-check", help="Write the folder without running its check first.")
    ] = False,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write a folder whose check.sh confirms a run's claim without parityforge."""
    import shlex

    from parityforge.certificates import folder
    from parityforge.db.catalog import Catalog
    from parityforge.db.evidence import mark_run

    if output in ("", "-"):
        raise InputError("A certificate is several files: give --output the name of a folder.")
    if not 0 < time_limit < float("inf"):
        raise InputError(f"The time limit must be a positive number, not {time_limit:g}.")
    with Catalog(catalog) as opened:
        certificate = folder.certificate_of(opened, opened.run(run), time_limit)
        folder.require_room(certificate, Path(output))
        checked = not no_check and folder.can_check(certificate)
        if checked:
            if certificate.seconds > _NOTICEABLE_SECONDS:
                note(f"Running the check first, for about {duration(certificate.seconds)}.")
            folder.check(certificate)
        folder.write(certificate, Path(output))
        if checked and (evidence := folder.evidence_of(certificate)):
            with suppress(ParityforgeError):  # A catalog that cannot be written stays unmarked.
                mark_run(opened, run, evidence)
    script = shlex.quote(str(Path(output, "check.sh")))
    needs = "Python 3 and a C compiler" if certificate.needs_compiler else "only Python 3"
    lines = [
        certificate.statement,
        f"`sh {script}` checks this, and needs {needs}. "
        + ("It has passed here." if checked else "It has not been run here."),
    ]
    if certificate.left_out:
        lines.append(f"It does not cover {certificate.left_out}.")
    result = {
        "run": run,
        "folder": output,
        "statement": certificate.statement,
        "claim": certificate.claim,
        "files": list(certificate.files()),
        "needs_compiler": certificate.needs_compiler,
        "checked": checked,
        "left_out": certificate.left_out or None,
    }
    emit(result, "\n".join(lines), as_json)
