"""What every route works with."""

import secrets
from dataclasses import dataclass, field
from typing import Annotated
from urllib.parse import parse_qsl, unquote

from fastapi import Depends, HTTPException, Request

from parityforge.db.catalog import Catalog
from parityforge.web.launching import Presses
from parityforge.web.loading import RecordLoading
from parityforge.workers.background import Launcher


@dataclass(frozen=True)
class Service:
    """A catalog, and the means to run searches in it unless it is published read-only."""

    catalog: Catalog
    launcher: Launcher | None
    token: str
    loading: RecordLoading = field(default_factory=RecordLoading, compare=False)
    presses: Presses = field(default_factory=Presses, compare=False)

    def authorised(self, token: str) -> Launcher:
        """The launcher, for whoever has the token."""
        if self.launcher is None:
            raise HTTPException(403, "This catalog is published read-only.")
        if not secrets.compare_digest(token.encode(errors="replace"), self.token.encode()):
            message = "This needs the token that `parityforge serve` printed when it started."
            raise HTTPException(401, message, {"WWW-Authenticate": "Bearer"})
        return self.launcher


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def _form(request: Request) -> dict[str, str]:
    form = dict(parse_qsl((await request.body()).decode(errors="replace")))
    typed = form.get("token", "").strip()
    _, is_address, token = typed.partition("/#token=")  # The whole printed address will do.
    return form | {"token": unquote(token) if is_address else typed}


Served = Annotated[Service, Depends(_service)]
Form = Annotated[dict[str, str], Depends(_form)]
