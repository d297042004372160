"""Seeded, generated classes for the benchmarks."""

import random
import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def short_regex(rng: random.Random, depth: int = 4) -> str:
    choice = rng.random()
    if depth == 0 or choice < 0.1:
        return rng.choice("ab")
    if choice < 0.3:
        return f"({short_regex(rng, depth - 1)})*"
    left, right = short_regex(rng, depth - 1), short_regex(rng, depth - 1)
    return f"({left}|{right})" if choice < 0.55 else left + right


def write_class(folder: Path, students: list[dict[str, str]]) -> Path:
    for number, answers in enumerate(students):
        own = folder / f"s{number:05}"
        own.mkdir(parents=True)
        for name, text in answers.items():
            (own / name).write_text(text, encoding="utf-8")
    return folder


def with_slip(rng: random.Random, text: str) -> str:
    """Drops one move or alternative, or exchanges one symbol for another."""
    lines = text.splitlines()
    moves = [index for index, line in enumerate(lines) if re.search(r"-> \w+:", line)]
    if moves and rng.random() < 0.5:
        del lines[rng.choice(moves)]
        return "\n".join(lines)
    places = [found.start() for found in re.finditer(r"(?<=: )[ab01]" if moves else r"[ab01S](?! ->)", text)]
    at = rng.choice(places)
    return text[:at] + {"a": "b", "b": "a", "0": "1", "1": "0", "S": ""}[text[at]] + text[at + 1 :]


def mixed_class(size: int) -> list[dict[str, str]]:
    """Answers to the sample homework: 60% are its model solutions, and the rest have one or two slips.

    A comment makes every file distinct, so no check is saved by two students having the same bytes.
    """
    rng = random.Random(size)
    paths = sorted((ROOT / "exercises").glob("q*.toml"))
    solutions = {path.stem: tomllib.loads(path.read_text(encoding="utf-8"))["solution"] for path in paths}

    def answer(solution: str, number: int) -> str:
        for _ in range(rng.choices([0, 1, 2], [6, 3, 1])[0]):
            solution = with_slip(rng, solution)
        return f"// student {number}\n{solution}"

    return [{f"{name}.txt": answer(text, number) for name, text in solutions.items()} for number in range(size)]
