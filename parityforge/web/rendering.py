"""Pages from templates, and files. Every value is escaped, so users' text stays text."""

import re
import secrets
from typing import Any
from urllib.parse import urlencode

from fastapi import Request
from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined

from parityforge.base import wording
from parityforge.base.version import VERSION
from parityforge.constructions.registry import FAMILIES

_templates = Environment(
    loader=PackageLoader("parityforge.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_templates.filters |= {
    "counted": wording.counted,
    "duration": wording.duration,
    "origin": wording.origin_text,
    "value": wording.value_text,
    "short": lambda code_id: code_id[: wording.ID_DIGITS],
    "plain": lambda text: re.sub("`+", "", text or ""),
}


def page(request: Request, template: str, status: int = 200, **values: Any) -> HTMLResponse:
    """Render a template. Its ``link(...)`` is this page's address with another query.

    Its ``form_key`` tells a form that is sent twice from a new one.
    """

    def link(**changes: object) -> str:
        query = {**request.query_params, **changes}
        kept = urlencode({key: value for key, value in query.items() if value not in ("", None)})
        return f"{request.url.path}?{kept}".removesuffix("?")

    common = {"link": link, "families": FAMILIES, "version": VERSION, "problem": None}
    common["form_key"] = secrets.token_hex(8)
    common["writable"] = request.app.state.service.launcher is not None
    return HTMLResponse(_templates.get_template(template).render(common | values), status)
