"""Run every benchmark, each in a process of its own. It takes over an hour, and wants an idle machine.

python -m benchmarks [CORPUS]
"""

import argparse
import subprocess
import sys

NAMES = (
    *("real", "hard", "scale", "overhead", "affine", "survival", "cliffs"),
    *("budget", "points", "capacity", "loading", "methods"),
)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", nargs="?", help="a folder of instances; see hard.py and objectives.py")
    corpus, statuses = parser.parse_args().corpus, []
    with_corpus = [("hard", corpus), ("objectives", corpus)] if corpus else [("objectives",)]
    for name, *arguments in [*zip(NAMES), *with_corpus]:
        print(f"\n## {' '.join([name, *arguments])}\n", flush=True)
        statuses.append(subprocess.run([sys.executable, "-m", f"benchmarks.{name}", *arguments]).returncode)
    return int(any(statuses))


if __name__ == "__main__":
    sys.exit(main())
