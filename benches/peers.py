"""The same work as the benchmarks give Nerode, done in memory by automata-lib and pyformlang."""

import itertools

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA
from automata.tm.dtm import DTM
from pyformlang.cfg import CFG

Move = tuple[str, str, str, str, str]


def minimal_dfa(regex: str) -> DFA:
    return DFA.from_nfa(NFA.from_regex(regex, input_symbols={"a", "b"}), minify=True)


def first_counterexamples(target: str, answers: list[str]) -> list[str | None]:
    right = minimal_dfa(target)

    def first(answer: str) -> str | None:
        difference = right.symmetric_difference(minimal_dfa(answer))
        if difference.isempty():
            return None
        shortest: list[str] = list(difference.words_of_length(difference.minimum_word_length()))
        return min(shortest)

    return [first(answer) for answer in answers]


def words_to(grammar: str, length: int) -> set[tuple[str, ...]]:
    """`grammar` has one character for each symbol, and capitals for variables."""
    lines = (line.split(" -> ") for line in grammar.splitlines())
    spaced = "\n".join(f"{head} -> {' '.join(body.replace('ε', '$'))}" for head, body in lines)
    words = CFG.from_text(spaced, start_symbol=grammar[0]).get_words(length)
    return {tuple(symbol.value for symbol in word) for word in words}


def accepted_by_machine(moves: list[Move], length: int) -> int:
    transitions: dict[str, dict[str, tuple[str, str, str]]] = {}
    for state, read, to, write, shift in moves:
        transitions.setdefault(state, {})[read] = (to, write, shift)
    machine = DTM(
        states={*transitions, "yes"},
        input_symbols=set("abc"),
        tape_symbols=set("abcXYZ_"),
        transitions=transitions,
        initial_state="q0",
        blank_symbol="_",
        final_states={"yes"},
    )
    words = ("".join(word) for size in range(length + 1) for word in itertools.product("abc", repeat=size))
    return sum(machine.accepts_input(word) for word in words)
