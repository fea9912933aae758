#!/usr/bin/python3
"""Prints dead-zone-cases.txt. It needs python3-fpylll, python3-mpmath and python3-numpy.

Samples whose weights in F(v,u) have the same magnitude count only by their signed sum. So the gap
F - 5Q/8 is a linear form in those few sums and Q, and lattice reduction finds where it is tiny.
"""

import itertools
import random

import mpmath
import numpy as np
from fpylll import LLL, IntegerMatrix

mpmath.mp.dps = 80
ONE = 10**60  # gaps are integers in units of 1 / ONE
TIE = 10**15  # far above those integers' own error, and far below any true gap

HEADER = """\
# Blocks that are hard to place against the dead zone, in the format of hard-cases.txt. Here
# expected is 0 if |F(v,u)| < 5Q/8 and else 1, and gap is F / Q - 5/8. The tests also negate each.
# near: the closest from below and from above that a lattice search found; tie: exactly on 5/8.
# Written by find_dead_zone_cases.py, at 80 digits from the definition in ITU-T T.81 A.3.3."""


def basis(n, x):
    return mpmath.cos((2 * x + 1) * n * mpmath.pi / 16) / mpmath.sqrt(8 if n == 0 else 4)


def candidates(form, limits):
    """Integer points within the limits, the last coordinate positive, where the form is small."""
    size = len(form)
    scales = [max(limits) * 16 // limit for limit in limits]
    for log_gap in range(0, 80, 2):
        rows = [[scales[i] * (i == j) for j in range(size)]
                + [(form[i] * max(limits) * 16 << log_gap + 40) // ONE] for i in range(size)]
        matrix = IntegerMatrix.from_matrix([[x << 40 for x in row[:-1]] + row[-1:] for row in rows])
        LLL.reduction(matrix)
        points = np.array([[(row[j] >> 40) // scales[j] for j in range(size)] for row in matrix])
        # Leave out the points that change neither F nor Q.
        points = np.array([p for p in points if p[-1] != 0 or abs(gap(form, p)) > TIE][-5:])
        reach = {5: 2, 4: 3}.get(len(points), 6)
        mixes = np.array(list(itertools.product(range(-reach, reach + 1), repeat=len(points))))
        sums = mixes @ points
        sums = sums[(sums[:, -1] > 0) & (np.abs(sums) <= limits).all(axis=1)]
        yield from sums[::1 + len(sums) // 200].tolist()


def gap(form, point):
    return sum(weight * int(x) for weight, x in zip(form, point))


def spread(total, count, peak, generator):
    """`count` numbers of at most `peak` in magnitude, with this sum."""
    for left in reversed(range(count)):
        value = generator.randint(max(-peak, total - left * peak), min(peak, total + left * peak))
        total -= value
        yield value


def print_cases(bits, v, u, generator):
    peak = 2**(bits - 1) - 1  # so that a block can be negated
    weights = [basis(v, i // 8) * basis(u, i % 8) for i in range(64)]
    groups = {}
    for i, weight in enumerate(weights):
        groups.setdefault(int(abs(weight) * 10**30 + 0.25), []).append(i)
    form = [int(abs(weights[group[0]]) * ONE) for group in groups.values()] + [-5 * ONE // 8]
    limits = [len(group) * peak for group in groups.values()] + [12 * peak]

    best = {}  # by side of the boundary
    wanted = int(peak ** generator.random())  # as a tie's divisor
    for point in candidates(form, limits):
        distance = gap(form, point)
        side = 0 if abs(distance) < TIE else 1 if distance > 0 else -1
        entry = (abs(distance if side else point[-1] - wanted), point[-1], point)
        best[side] = min(best.get(side, entry), entry)

    for side, (_, divisor, point) in sorted(best.items()):
        block = [0] * 64
        for group, total in zip(groups.values(), point):
            for i, value in zip(group, spread(total, len(group), peak, generator)):
                block[i] = value if weights[i] > 0 else -value
        distance = mpmath.fdot(weights, block) / divisor - 0.625
        assert mpmath.sign(mpmath.chop(distance, 1e-70)) == side
        print("near" if side else "tie", bits, v, u, divisor, int(side >= 0),
              f"{float(distance) if side else 0:.1e}", *(sample + peak + 1 for sample in block))


def main():
    print(HEADER)
    generator = random.Random(58)
    for bits in (8, 10, 12):
        for coefficient in range(1, 64):
            print_cases(bits, coefficient // 8, coefficient % 8, generator)


if __name__ == "__main__":
    main()
