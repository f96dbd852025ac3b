"""Times one of SciPy's integrators, with the question as JSON on standard input.

Without a tolerance, it first finds the loosest that meets the goal, in half decades.
"""

import json
import sys
import time
from typing import Any, Callable

import numpy as np
from scipy.integrate import solve_ivp

Rate = Callable[[float, np.ndarray], Any]
MOST_EVALUATIONS = 400_000


def duffing(_: dict[str, Any]) -> tuple[Rate, Rate]:
    return lambda t, y: (y[1], -y[0] - 4 * y[0] ** 3), lambda t, y: ((0, 1), (-1 - 12 * y[0] ** 2, 0))


def van_der_pol(_: dict[str, Any]) -> tuple[Rate, Rate]:
    return (
        lambda t, y: (y[1], 2 * (1 - y[0] ** 2) * y[1] - y[0]),
        lambda t, y: ((0, 1), (-4 * y[0] * y[1] - 1, 2 * (1 - y[0] ** 2))),
    )


def rotor(data: dict[str, Any]) -> tuple[Rate, Rate]:
    inverse = np.linalg.inv(data["mass"])
    n, at, cubic, speed = len(inverse), np.array(data["bearings"]), data["cubic"], data["speed"]
    linear = np.block([[np.zeros((n, n)), np.eye(n)], [-inverse @ data["stiffness"], -inverse @ data["damping"]]])
    lift = np.vstack([np.zeros((n, n)), inverse])
    cos, sin, push = lift @ data["cos"], lift @ data["sin"], -cubic * lift[:, at]

    def jacobian(t: float, y: np.ndarray) -> np.ndarray:
        matrix = linear.copy()
        matrix[:, at] += push * (3 * y[at] ** 2)
        return matrix

    return lambda t, y: linear @ y + push @ y[at] ** 3 + cos * np.cos(speed * t) + sin * np.sin(speed * t), jacobian


def main() -> None:
    question = json.load(sys.stdin)
    rate, jacobian = {"Duffing": duffing, "van der Pol": van_der_pol, "stiff rotor": rotor}[question["name"]](question)
    method, times, right = question["method"], question["times"], np.array(question["states"]).T
    n = len(right) // 2
    sizes = np.repeat([np.abs(right[:n]).max(), np.abs(right[n:]).max()], n)
    extra = {} if method == "DOP853" else {"jac": jacobian}

    def solve(f: Rate, tolerance: float) -> Any:
        return solve_ivp(f, (0, times[-1]), right[:, 0], method, times, rtol=tolerance, atol=tolerance * sizes, **extra)

    if "tolerance" in question:
        seconds: list[float] = []
        while sum(seconds) < 0.2:
            start = time.process_time()
            solve(rate, question["tolerance"])
            seconds.append(time.process_time() - start)
        return print(json.dumps({"seconds": seconds[-1]}))

    for tolerance in 10 ** np.arange(np.log10(question["goal"]) + 2, -13.4, -0.5):
        calls = iter(range(MOST_EVALUATIONS))
        try:
            found = solve(lambda t, y: (next(calls), rate(t, y))[1], tolerance)
        except StopIteration:
            break
        error = (np.abs(found.y - right) / sizes[:, None]).max() if found.success else np.inf
        if error <= question["goal"]:
            return print(json.dumps({"tolerance": tolerance, "error": error, "evaluations": found.nfev}))
    print("{}")


main()
