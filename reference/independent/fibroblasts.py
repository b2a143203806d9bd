"""Writes the fibroblasts' derivatives and currents from a second transcription of their equations.

It shares no code with src/cell, on purpose. Run it in this folder; it needs only Python.
"""

from math import exp, log
from typing import Callable


def L(x: float) -> float:
    return 1 / (1 + exp(x))


def pump(V: float, Nai: float) -> float:
    return 2.002 * 5.4 / (5.4 + 1) * Nai**1.5 / (Nai**1.5 + 11**1.5) * (V + 150) / (V + 200)


def morgan2016(V: float, oa: float, oi: float, ua: float, ui: float) -> list[float]:
    EK, ENa = 26.54 * log(5.4 / 139), 26.54 * log(140 / 11.2)
    currents = [
        (0.6 * 0.005 + 0.05 * L(-(V - 15) / 13)) * ua**3 * ui * (V - EK),
        0.01652 * oa**3 * oi * (V - EK),
        0.03 * (V + 86.75) * L((V + 20) / 20),
        pump(V, 11.2),
        0.00607 * (V - ENa),
        0.018 * V,
    ]
    k = 0.65 / (exp(-(V + 10) / 8.5) + exp(-(V - 30) / 59)) + 0.65 / (2.5 + exp((V + 82) / 17))
    tau_oi = 15 / (1 / (18.53 + exp((V + 113.7) / 10.95)) + 1 / (35.56 + exp(-(V + 1.26) / 7.44)))
    tau_ui = 5 / (1 / (21 + exp((V - 185) / 28)) + exp((V - 158) / 16))
    return [
        -sum(currents),
        (L(-(V + 20.47) / 17.54) - oa) / (15 / k),
        (L((V + 43.1) / 5.3) - oi) / tau_oi,
        (L(-(V + 33.3) / 9.6) - ua) / (1 / k),
        (L((V - 99.45) / 27.48) - ui) / tau_ui,
        *currents,
    ]


def maccannell2007(V: float, r: float, s: float) -> list[float]:
    w = V + 87.3255
    a = 0.1 * L(0.06 * (w - 200))
    b = (3 * exp(0.0002 * (w + 100)) + exp(0.1 * (w - 10))) * L(-0.5 * w)
    ENa = 8314.472 * 308 / 96485.3415 * log(140 / 9.05)
    currents = [0.25 * r * s * w, 0.4822 * w * a / (a + b), pump(V, 9.05), 0.0095 * (V - ENa)]
    return [
        -sum(currents),
        (L(-(V + 20) / 11) - r) / (20.3 + 138 * exp(-(((V + 20) / 25.9) ** 2))),
        (L((V + 23) / 7) - s) / (1574 + 5268 * exp(-(((V + 23) / 22.7) ** 2))),
        *currents,
    ]


def write(model: Callable[..., list[float]], names: list[str], currents: list[str]) -> None:
    results = [f"d_{name}" for name in names] + [f"I_{name}_pA_per_pF" for name in currents]
    with open(f"{model.__name__}_derivatives.csv", "w", newline="\n") as file:
        print(*names, *results, sep=",", file=file)
        for row, V in enumerate(range(-90, 50, 15)):
            state = [V, *((1 + (2 * row + 4 * gate) % 9) / 10 for gate in range(1, len(names)))]
            print(*state, *(f"{value:.12g}" for value in model(*state)), sep=",", file=file)


write(morgan2016, ["V_mV", "oa", "oi", "ua", "ui"], ["Kur", "to", "K1", "NaK", "bNa", "ns"])
write(maccannell2007, ["V_mV", "r", "s"], ["Kv", "K1", "NaK", "bNa"])
