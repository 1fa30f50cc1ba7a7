"""Finite fields. An element is the number whose digits in base p are its coefficients."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]


def prime_power(q: int) -> tuple[int, int] | None:
    """The prime and the exponent, if q is a power of a prime."""
    if q < 2:
        return None
    p = next((d for d in range(2, int(q**0.5) + 2) if q % d == 0), q)
    exponent = 0
    while q % p == 0:
        q, exponent = q // p, exponent + 1
    return (p, exponent) if q == 1 else None


class Field:
    """GF(q), built on the first primitive polynomial. Its operations take arrays."""

    def __init__(self, q: int) -> None:
        factors = prime_power(q)
        if factors is None:
            raise ValueError(f"{q} is not a prime power")
        self.q, (self.p, self.degree) = q, factors
        self.powers: Numbers = np.array(
            next(
                powers
                for tail in product(range(self.p), repeat=self.degree)
                if tail[0] and len(powers := self._powers_of_x(tail)) == q - 1
            )
        )
        self._logs = np.zeros(q, dtype=np.int64)
        self._logs[self.powers] = np.arange(q - 1)

    def _powers_of_x(self, tail: tuple[int, ...]) -> list[int]:
        """The powers of x until they repeat, where x to the degree is the polynomial `tail`."""
        digits, powers = [1] + [0] * (self.degree - 1), [1]
        while True:
            top = digits.pop()
            digits = [(d + top * t) % self.p for d, t in zip([0, *digits], tail, strict=True)]
            element = sum(d * self.p**i for i, d in enumerate(digits))
            if element == 1:
                return powers
            powers.append(element)

    def add(self, a: Any, b: Any, sign: int = 1) -> Numbers:
        places = [self.p**i for i in range(self.degree)]
        return np.asarray(sum((a // k + sign * (b // k)) % self.p * k for k in places))

    def multiply(self, a: Any, b: Any) -> Numbers:
        products = self.powers[(self._logs[a] + self._logs[b]) % (self.q - 1)]
        return np.where((a == 0) | (b == 0), 0, products)

    def characters(self) -> Numbers:
        """The matrix of the quadratic character of b - a: 0, 1 for a square, or -1."""
        character = np.where(self._logs % 2 == 0, 1, -1)
        character[0] = 0
        elements = np.arange(self.q)
        return np.asarray(character[self.add(elements[None, :], elements[:, None], -1)])
