"""Coverage-guided fuzzing of one parser: python fuzz.py TARGET FOLDER [libFuzzer's flags]."""

import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["isokit"]):
    from targets import TARGETS

if __name__ == "__main__":
    check, seeds = TARGETS[sys.argv[1]]
    folder = Path(sys.argv[2], sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds()):
        (folder / f"seed{number}").write_bytes(seed)
    flags = [f"-artifact_prefix={folder}-", "-max_len=4096", "-timeout=30", *sys.argv[3:]]
    atheris.Setup([sys.argv[0], str(folder), *flags], check)
    atheris.Fuzz()
