"""A solver for one CRN98 myocyte, with one deliberate mistake that docs/comparing.md tracks down.

It stands for somebody else's code, so it has names, units and file formats of its own. It writes
beat.txt, with the time in s and the potential in V, and states.csv, with states and their slopes.
"""

from math import exp, log, sqrt

F, RTF, Cm = 96.4867, 8.3143 * 310 / 96.4867, 100
Ko, Nao, Cao = 5.4, 140, 1.8
V_i, V_up, V_rel = 13668, 1109.52, 96.48
START = dict(V=-81.18, Nai=11.17, Ki=139, Cai=1.013e-4, Carel=1.488, Caup=1.488, m=2.908e-3,
             h=0.9649, j=0.9775, oa=3.043e-2, oi=0.9992, ua=4.966e-3, ui=0.9986, xr=3.296e-5,
             xs=1.869e-2, d=1.367e-4, f=0.9996, fCa=0.7755, u=0, v=1, w=0.9992)


def L(x: float) -> float:
    return 1 / (1 + exp(x))


def voltage_gates(V: float) -> dict[str, tuple[float, float]]:
    """The steady value and the rate of each gate that depends on V alone."""
    am, bm = 0.32 * (V + 47.13) / (1 - exp(-0.1 * (V + 47.13))), 0.08 * exp(-V / 11)
    if V < -40:
        ah, bh = 0.135 * exp(-(V + 80) / 6.8), 3.56 * exp(0.079 * V) + 3.1e5 * exp(0.35 * V)
        aj = -1.2714e5 * exp(0.2444 * V) - 3.474e-5 * exp(-0.04391 * V)
        aj *= (V + 37.78) * L(0.311 * (V + 79.23))
        bj = 0.1212 * exp(-0.01052 * V) * L(-0.1378 * (V + 40.14))
    else:
        ah, bh = 0, L(-(V + 10.66) / 11.1) / 0.13
        aj, bj = 0, 0.3 * exp(-2.535e-7 * V) * L(-0.1 * (V + 32))
    ka = 0.65 / (exp(-(V + 10) / 8.5) + exp(-(V - 30) / 59)) + 0.65 / (2.5 + exp((V + 82) / 17))
    koi = 1 / (18.53 + exp((V + 113.7) / 10.95)) + 1 / (35.56 + exp(-(V + 1.26) / 7.44))
    kui = 1 / (21 + exp(-(V - 185) / 28)) + exp((V - 158) / 16)
    kxr = 3e-4 * (V + 14.1) / (1 - exp(-(V + 14.1) / 5))
    kxr += 7.3898e-5 * (V - 3.3328) / (exp((V - 3.3328) / 5.1237) - 1)
    kxs = (V - 19.9) * (4e-5 / (1 - exp(-(V - 19.9) / 17)) + 3.5e-5 / (exp((V - 19.9) / 9) - 1))
    ed, ew = exp(-(V + 10) / 6.24), exp(-(V - 7.9) / 5)
    return dict(
        m=(am / (am + bm), am + bm), h=(ah / (ah + bh), ah + bh), j=(aj / (aj + bj), aj + bj),
        oa=(L(-(V + 20.47) / 17.54), 3 * ka), oi=(L((V + 43.1) / 5.3), 3 * koi),
        ua=(L(-(V + 30.3) / 9.6), 3 * ka), ui=(L((V - 99.45) / 27.48), 3 * kui),
        xr=(L(-(V + 14.1) / 6.5), kxr), xs=(sqrt(L(-(V - 19.9) / 12.7)), 2 * kxs),
        d=(L(-(V + 10) / 8), 0.035 * (V + 10) * (1 + ed) / (1 - ed)),
        f=(L((V + 28) / 6.9), (0.0197 * exp(-((0.0337 * (V + 10)) ** 2)) + 0.02) / 9),
        w=(L((V - 40) / 17), (V - 7.9) * (1 + 0.3 * ew) / (6 * (1 - ew))))


def slopes(y: dict[str, float], stimulus: float) -> tuple[dict[str, float], dict[str, float]]:
    """The slope of each variable, and the rate of each gate."""
    V, Nai, Cai, Carel, Caup = y["V"], y["Nai"], y["Cai"], y["Carel"], y["Caup"]
    ENa, EK, ECa = RTF * log(Nao / Nai), RTF * log(Ko / y["Ki"]), RTF / 2 * log(Cao / Cai)
    INa = (7.8 * y["m"] ** 3 * y["h"] * y["j"] + 0.0006744375) * (V - ENa)
    IK1 = 0.09 * L(0.07 * (V + 80)) * (V - EK)
    Ito = 0.1652 * y["oa"] ** 3 * y["oi"] * (V - EK)
    IKur = (0.005 + 0.05 * L(-(V - 15) / 13)) * y["ua"] ** 3 * y["ui"] * (V - EK)
    IKr = 0.029411765 * y["xr"] * L((V + 15) / 22.4) * (V - EK)
    IKs = 0.14235294 * y["xs"] ** 2 * (V - EK)
    IK = IK1 + Ito + IKur + IKr + IKs
    ICaL = 0.12375 * y["d"] * y["f"] * y["fCa"] * (V - 65)
    ICa = ICaL + 0.001131 * (V - ECa) + 0.275 * Cai / (0.0005 + Cai)
    fNaK = 1 + 0.1245 * exp(-0.1 * V / RTF) + 0.0365 * (exp(Nao / 67.3) - 1) / 7 * exp(-V / RTF)
    INaK = 0.59933874 / fNaK / (1 + (10 / Nai) ** 1.5) * Ko / (Ko + 1.5)
    back = exp(-0.65 * V / RTF)
    INaCa = 1600 * (exp(0.35 * V / RTF) * Nai**3 * Cao - back * Nao**3 * Cai)
    INaCa /= (87.5**3 + Nao**3) * (1.38 + Cao) * (1 + 0.1 * back)
    Jrel = 30 * y["u"] ** 2 * y["v"] * y["w"] * (Carel - Cai)
    Jup, Jtr = 0.005 * Cai / (Cai + 0.00092) - 0.005 * Caup / 15, (Caup - Carel) / 180
    Fn = 1e-12 * V_rel * Jrel - 5e-13 * Cm / F * (0.5 * ICaL - 0.2 * INaCa)
    u = L(-(Fn - 3.4175e-13) / 13.67e-16)
    gates = dict(voltage_gates(V), fCa=(0.00035 / (0.00035 + Cai), 1 / 2), u=(u, 1 / 8),
                 v=(1 - L(-(Fn - 6.835e-14) / 13.67e-16), 1 / (1.91 + 2.09 * u)))
    buffers = 1 + 0.07 * 0.0005 / (Cai + 0.0005) ** 2 + 0.05 * 0.00238 / (Cai + 0.00238) ** 2
    dy = {name: rate * (steady - y[name]) for name, (steady, rate) in gates.items()}
    dy.update(V=-(INa + IK + ICa + INaK + INaCa + stimulus),
              Nai=-Cm * (INa + 3 * INaK + 3 * INaCa) / (F * V_i),
              Ki=Cm * (2 * INaK - IK) / (F * V_i),
              Cai=(Cm * (2 * INaCa - ICa) / (2 * F) - V_up * Jup + V_rel * Jrel) / V_i / buffers,
              Carel=(Jtr - Jrel) / (1 + 10 * 0.8 / (Carel + 0.8) ** 2),
              Caup=Jup - Jtr * V_rel / V_up)
    return dy, {name: rate for name, (_, rate) in gates.items()}


with open("beat.txt", "w") as beat, open("states.csv", "w") as states:
    print(*START, *(f"d{name}/dt" for name in START), "Istim", sep=",", file=states)
    state, dt = dict(START), 0.02
    for step in range(23001):
        Istim = -20 if 500 <= step < 600 else 0
        slope, rates = slopes(state, Istim)
        print(f"{step * dt / 1000:.5f} {state['V'] / 1000:.7f}", file=beat)
        if step % 500 == 0 or (500 < step < 1000 and step % 50 == 0):
            print(*state.values(), *(slope[name] for name in state), Istim, sep=",", file=states)
        for name in state:  # Rush-Larsen for the gates, and Euler for the rest
            span = (1 - exp(-rates[name] * dt)) / rates[name] if name in rates else dt
            state[name] += span * slope[name]
