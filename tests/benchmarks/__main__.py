"""`./run bench [--json] [NAME...]`: each benchmark's figures beside their targets.

A benchmark is a module here whose `measure()` gives rows of (what, measured, target, met). A row may have a fifth
item, a dict of JSON keys to numbers. `met` is None in a row that could not be measured, and `measured` then says why.
"""

import argparse
import contextlib
import importlib
import json
import math
import os
import sys
import traceback

PROMISED = {
    "dsp": ("dsp_vs_scipy", "dsp_vs_emgflow"),
    "latency": ("decision_p99_ms",),
    "bridge": ("bridge_cpu_percent", "bridge_rss_mb"),
    "scale": ("view_p99_ms", "stop_p99_ms", "max_rigs"),
}
"""These keys are in the JSON whatever becomes of their benchmark."""
NAMES = (*PROMISED, "simulation", "elbow", "cocontraction", "view", "accuracy", "reading", "report")
VERDICTS = {True: "met", False: "MISSED", None: "not measured"}


def rows_of(name):
    try:
        yield from importlib.import_module(f"tests.benchmarks.{name}").measure()
    except FileNotFoundError as error:  # a program or recordings that this machine lacks
        yield name, f"Not run: {error}", "to run", None
    except Exception as error:  # the other benchmarks' figures are still wanted
        traceback.print_exc()
        yield name, f"Failed: {error!r}", "to run", False


def as_number(figure):
    if figure is None or not math.isfinite(figure):
        return None
    return figure if isinstance(figure, int) else float(f"{figure:.4g}")


def run(names):
    """Prints each row. Returns the figures by their keys."""
    figures, missed = {key: None for name in names for key in PROMISED.get(name, ())}, 0
    for name in names:
        print(f"\n== {name}", flush=True)
        for what, measured, target, met, *keyed in rows_of(name):
            print(f"{what}\n    {measured}\n    target: {target}, {VERDICTS[met]}", flush=True)
            missed += met is not None and not met
            figures |= {key: as_number(figure) for key, figure in dict(*keyed).items()}
    return figures | {"targets_missed": missed}


@contextlib.contextmanager
def output_to_stderr():
    """By file descriptor, so that it holds for the processes that a benchmark starts, too."""
    kept = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        sys.stdout.flush()
        os.dup2(kept, 1)
        os.close(kept)


def main():
    parser = argparse.ArgumentParser(prog="./run bench", description="Exits with 1 if a target is missed.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(NAMES)}; by default all")
    parser.add_argument(
        "--json",
        action="store_true",
        help=f"print one JSON object and exit with 0, met or not; by default runs only {', '.join(PROMISED)}",
    )
    options = parser.parse_intermixed_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"there is no benchmark {min(unknown)!r}; choose from {', '.join(NAMES)}")
    if not options.json:
        return int(run(options.names or NAMES)["targets_missed"] > 0)
    with output_to_stderr():
        figures = run(options.names or PROMISED)
    print(json.dumps(figures))
    return 0


if __name__ == "__main__":
    sys.exit(main())
