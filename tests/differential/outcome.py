"""How a run over routes ends."""

import sys


def finish(routes, reached, count, failed):
    """Fails if an answer was wrong, or if some route's statistic never showed."""
    print("runs by route: " + ", ".join(f"{route} {reached[name]}" for route, name in routes.items()))
    print(f"{count - failed} passed, {failed} failed")
    sys.exit(failed > 0 or not all(reached[name] for name in routes.values()))
