"""`./run bench [NAME...]`: each benchmark's figures beside their targets. Exits with 1 if one is missed."""

import importlib
import sys

NAMES = ("simulation", "latency", "accuracy", "reading", "elbow", "cocontraction", "report")


def main(names):
    if unknown := set(names) - set(NAMES):
        print(f"There is no benchmark {min(unknown)!r}; choose from {', '.join(NAMES)}.", file=sys.stderr)
        return 2
    missed = False
    for name in names:
        print(f"\n== {name}", flush=True)
        try:
            rows = importlib.import_module(f"tests.benchmarks.{name}").measure()
        except FileNotFoundError as error:
            print(f"Not run: {error}")
            continue
        for what, measured, target, met in rows:
            print(f"{what}\n    {measured}\n    target: {target}, {'met' if met else 'MISSED'}", flush=True)
            missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or NAMES))
