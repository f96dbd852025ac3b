"""Times one LAPACK call: `scipy_peer.py WORK N`, with row-major doubles on standard input.

Without arguments it says which library does the work. Each function below returns the call to
time, and what to make of its result for the comparison with ours.
"""

import ctypes
import json
import sys
import time
from pathlib import Path
from typing import Any, Callable

import numpy as np
import scipy
from scipy import linalg

Work = tuple[Callable[[], Any], Callable[[Any], Any]]


def log_determinant(factors: tuple[np.ndarray, np.ndarray]) -> list[float]:
    return [np.log(np.abs(factors[0].diagonal())).sum()]


def moduli(values: np.ndarray) -> np.ndarray:
    return np.sort(np.abs(values))


def product(a: np.ndarray, b: np.ndarray) -> Work:
    return lambda: a @ b, lambda c: c[0]


def real_lu(a: np.ndarray) -> Work:
    return lambda: linalg.lu_factor(a, check_finite=False), log_determinant


def complex_lu(re: np.ndarray, im: np.ndarray) -> Work:
    return real_lu(np.asfortranarray(re + 1j * im))


def eigenvalues(a: np.ndarray) -> Work:
    return lambda: linalg.eigvals(a, check_finite=False), moduli


def reduced_pencil(k: np.ndarray, m: np.ndarray) -> Work:
    """LAPACK's quickest way to a pencil's eigenvalues: those of K⁻¹M, without vectors."""
    return (
        lambda: linalg.eigvals(linalg.lu_solve(linalg.lu_factor(k), m), check_finite=False),
        lambda inverses: 1 / moduli(inverses)[::-1][: len(k) // 2],
    )


def pencil(k: np.ndarray, m: np.ndarray) -> Work:
    """LAPACK's own routine for a pencil, the QZ algorithm, without vectors."""
    return lambda: linalg.eigvals(k, m, check_finite=False), lambda z: moduli(z)[: len(k) // 2]


def library() -> str:
    maps = Path("/proc/self/maps")
    paths = maps.read_text().split() if maps.exists() else []
    for path in {path for path in paths if "libopenblas" in path or "scipy_openblas" in path}:
        for name in ("openblas_get_config", "scipy_openblas_get_config"):
            describe = getattr(ctypes.CDLL(path), name, None)
            if describe:
                describe.restype = ctypes.c_char_p
                return describe().decode()
    return "a BLAS that could not be identified as OpenBLAS"


def main() -> None:
    if len(sys.argv) == 1:
        print(f"SciPy {scipy.__version__} on {library()}")
        return
    works = (product, real_lu, complex_lu, eigenvalues, reduced_pencil, pencil)
    work = next(work for work in works if work.__name__ == sys.argv[1])
    n = int(sys.argv[2])
    matrices = [np.asfortranarray(a) for a in np.frombuffer(sys.stdin.buffer.read()).reshape(-1, n, n)]
    call, summarise = work(*matrices)
    # A quick call is repeated and its last time taken, so that the peer is warm too.
    times: list[float] = []
    while sum(times) < 0.5:
        start = time.process_time()
        result = call()
        times.append(time.process_time() - start)
    print(json.dumps({"seconds": times[-1], "answer": list(summarise(result))}))


main()
