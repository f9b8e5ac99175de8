"""The names of a Sage session, in a monolithic Sage or in passagemath."""

from importlib import import_module

try:
    _modules = [import_module("sage.all")]
except ModuleNotFoundError:
    _modules = [import_module(f"passagemath_{part}") for part in ["repl", "modules", "flint", "graphs", "groups"]]

for _module in _modules:
    globals().update({name: value for name, value in vars(_module).items() if not name.startswith("_")})
