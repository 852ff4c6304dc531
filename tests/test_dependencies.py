"""The packages that pyproject.toml declares are the ones that the source imports."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def names(requirements):
    return {re.match(r"[\w.-]+", text)[0].lower().replace("_", "-") for text in requirements}


def imported_in(folder):
    """The distributions that a folder imports anywhere, also by `_LateModule`."""
    modules = set()
    for path in (ROOT / folder).rglob("*.py"):
        text = path.read_text(encoding="utf-8")
        modules |= set(re.findall(r'= _LateModule\("([\w.]+)"\)', text))
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Import):
                modules |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module)
    ours = {path.stem for path in (*ROOT.iterdir(), *ROOT.glob("parityforge/*/referee/*.py"))}
    outside = {module.partition(".")[0] for module in modules} - sys.stdlib_module_names - ours
    providers = packages_distributions()
    return names(
        name
        for module in outside
        for name in providers.get(module, [module])
        if not name.endswith("stubs")
    )


def test_the_product_declares_what_it_imports_and_nothing_else():
    assert imported_in("parityforge") == names(PROJECT["dependencies"])


def test_the_tests_import_only_what_is_declared():
    declared = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]
    assert imported_in("tests") <= names(declared)
