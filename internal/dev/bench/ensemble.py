"""Runs emcee for the benchmark, on a density that the Go program evaluates.

    python -c THIS MOVE SEED DIMENSION COLUMNS

Each message to Go is two little-endian doubles, a kind and a count, and then that many
doubles. Go answers with doubles too. emcee.go has the other end.
"""
import sys

sys.modules["scipy"] = None  # which takes a second to load, for a move that is not used

import emcee
import numpy as np

START, LOG_PROB, DRAWS, RESULT = range(4)

LENGTH_IN_TIMES = 100  # twice what emcee asks for; a shorter run understates the time
MOST_STEPS = 64_000  # a run that this cuts short understates the time, in emcee's favour
MOST_STORED = 2000  # beyond this the chain is thinned, which leaves about ten draws for each time


def ask(kind, values, answers):
    sys.stdout.buffer.write(np.concatenate(([kind, values.size], values.ravel())).astype("<f8").tobytes())
    sys.stdout.buffer.flush()
    return np.frombuffer(sys.stdin.buffer.read(8 * answers), "<f8", answers).copy()


def greatest_time(chain):
    return emcee.autocorr.integrated_time(chain, tol=0).max()


def steps_to_spread(chain):
    """Counts the steps until every coordinate has half of its later interquartile range."""
    low, high = np.quantile(chain, [0.25, 0.75], axis=1)
    spread = high - low
    return int(np.argmax((spread >= np.median(spread[len(chain) // 2:], axis=0) / 2).all(axis=1)))


def main(move, seed, dim, columns):
    walkers = max(32, 4 * dim)
    sampler = emcee.EnsembleSampler(
        walkers, dim, lambda x: ask(LOG_PROB, x, len(x)), vectorize=True,
        moves={"emcee-stretch": emcee.moves.StretchMove, "emcee-de": emcee.moves.DEMove}[move]())
    ball = ask(START, np.array([walkers]), walkers * dim).reshape(walkers, dim)
    start = emcee.State(ball, random_state=np.random.RandomState(seed).get_state())
    chain, thin, check_at = [], 1, MOST_STORED
    for step, state in enumerate(sampler.sample(start, iterations=None, store=False, skip_initial_state_check=True)):
        if step % thin == 0:
            chain.append(state.coords.copy())
        if step + 1 < check_at:
            continue
        stored = np.array(chain)
        spreading = steps_to_spread(stored)
        time = greatest_time(stored[min(spreading, len(stored) // 2):])
        kept = stored[min(max(spreading, int(2 * time)), len(stored) // 2):]
        long_enough = len(kept) >= LENGTH_IN_TIMES * time
        if long_enough or check_at >= MOST_STEPS:
            break
        check_at = min(check_at * 3 // 2, MOST_STEPS)
        if len(chain) >= MOST_STORED:
            chain, thin = chain[::2], 2 * thin
    natural = ask(DRAWS, kept, kept.size // dim * columns).reshape(len(kept), walkers, columns)
    # emcee gets the better of the scale that it samples and the natural one.
    time = min(greatest_time(kept), greatest_time(natural))
    ask(RESULT, np.array([thin * time, thin * spreading, long_enough]), 0)


main(sys.argv[1], *map(int, sys.argv[2:]))
