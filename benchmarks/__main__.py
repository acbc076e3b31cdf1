"""Run every benchmark, each in a process of its own. It takes most of an hour, and wants an idle machine.

python -m benchmarks [CORPUS]
"""

import argparse
import subprocess
import sys


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", nargs="?", help="a folder of hard graphs; see benchmarks/hard.py")
    corpus, statuses = parser.parse_args().corpus, []
    names = ("real", "hard", "scale", "overhead", "affine", "survival", "cliffs", "budget", "loading", "methods")
    for name, *arguments in [*([("hard", corpus)] if corpus else []), *zip(names)]:
        print(f"\n## {' '.join([name, *arguments])}\n", flush=True)
        statuses.append(subprocess.run([sys.executable, "-m", f"benchmarks.{name}", *arguments]).returncode)
    return int(any(statuses))


if __name__ == "__main__":
    sys.exit(main())
