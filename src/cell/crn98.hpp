// Human atrial myocyte: Courtemanche, Ramirez and Nattel, Am J Physiol 275:H301 (1998).
//
// The named constants are in its Table 1, on page H303. We took the numbers of the pages and
// equations from the annotations of Myokit's courtemanche-1998.mmt, not from the paper itself.
//
// Departures from the printed paper:
// - constants carry the digits of the CellML version, whose beta_ui also corrects a sign;
// - each removable singularity takes its true limit.
#pragma once

#include "cell/shared_terms.hpp"

namespace fibrowave {

struct Crn98 {
  static constexpr const char* name = "crn98";

  // clang-format off
  enum { Vm, Nai, Ki, Cai, Carel, Caup, fCa, u, v,
         m, h, j, oa, oi, ua, ui, xr, xs, d, f, w, first_gate = m };
  static constexpr VariableRow variables[] = {
      {"V_mV", -81.18}, {"Na_i_mM", 11.17, 1}, {"K_i_mM", 139, 1}, {"Ca_i_mM", 1.013e-4, 1e-5},
      {"Ca_rel_mM", 1.488, 0.01}, {"Ca_up_mM", 1.488, 0.01}, {"f_Ca", 0.7755, 0.01},
      {"u", 2.35e-112, 1e-4, 5}, {"v", 1, 3e-6, 5, infinity, u},
      {"m", 2.908e-3}, {"h", 0.9649}, {"j", 0.9775}, {"oa", 3.043e-2}, {"oi", 0.9992},
      {"ua", 4.966e-3}, {"ui", 0.9986}, {"xr", 3.296e-5}, {"xs", 1.869e-2}, {"d", 1.367e-4},
      {"f", 0.9996}, {"w", 0.9992}};

  enum { Na, K1, to, Kur, Kr, Ks, CaL, NaK, NaCa, bNa, bCa, pCa, rel, up, leak, tr };
  static constexpr ParameterRow parameters[] = {
      current_row("scale_Na", "I_Na"),     current_row("scale_K1", "I_K1"),
      current_row("scale_to", "I_to"),     current_row("scale_Kur", "I_Kur"),
      current_row("scale_Kr", "I_Kr"),     current_row("scale_Ks", "I_Ks"),
      current_row("scale_CaL", "I_CaL"),   current_row("scale_NaK", "I_NaK"),
      current_row("scale_NaCa", "I_NaCa"), current_row("scale_bNa", "I_bNa"),
      current_row("scale_bCa", "I_bCa"),   current_row("scale_pCa", "I_pCa"),
      flux_row("scale_rel", "I_rel"),      flux_row("scale_up", "I_up"),
      flux_row("scale_leak", "I_leak"),    flux_row("scale_tr", "I_tr")};
  // clang-format on

  enum { G_K1, G_Kur, G_Kr, NaK_pump, NaCa_out, NaCa_in, factor_count };

  static constexpr double R = 8.3143;                      // J/(mol K)
  static constexpr double T = 310;                         // K
  static constexpr double F = 96.4867;                     // C/mmol
  static constexpr double Cm = 100;                        // pF
  static constexpr double g_Na = 7.8;                      // nS/pF
  static constexpr double Ko = 5.4, Nao = 140, Cao = 1.8;  // mM
  static constexpr double V_cell = 20100;                  // um^3, as are its three compartments
  static constexpr double V_i = 0.68 * V_cell, V_up = 0.0552 * V_cell, V_rel = 0.0048 * V_cell;
  static constexpr Outside published_outside = {Ko, Nao, Cao};

  std::array<double, std::size(parameters)> scale;
  Outside outside;
  Outside log_outside = {math::log(outside.K), math::log(outside.Na), math::log(outside.Ca)};
  double RTF = R * T / F;  // mV

  FIBROWAVE_INLINE double nernst_from_log(double log_out, double in, math::Digits digits) const {
    return RTF * (log_out - math::log(in, digits));
  }
  static double nernst(double out, double in) {
    return R * T / F * (math::log(out) - math::log(in));
  }

  // The gates of I_Na, which the theory of the front needs by themselves.
  FIBROWAVE_INLINE static Gate m_gate(double V) {
    // alpha = 0.32 (V + 47.13)/(1 - e^(-0.1 (V + 47.13)))
    return from_alpha_beta(3.2 * math::bernoulli(-0.1 * (V + 47.13)), 0.08 * math::exp(-V / 11));
  }

  FIBROWAVE_INLINE static Gate h_gate(double V) {
    using math::exp;
    const double alpha = 0.135 * exp(-(V + 80) / 6.8);
    const double beta = 3.56 * exp(0.079 * V) + 3.1e5 * exp(0.35 * V);
    const double beta_above = math::logistic(-(V + 10.66) / 11.1) / 0.13;
    return from_alpha_beta(V < -40 ? alpha : 0, V < -40 ? beta : beta_above);
  }

  FIBROWAVE_INLINE static Gate j_gate(double V) {
    using math::exp;
    using math::logistic;
    const double alpha = (-1.2714e5 * exp(0.2444 * V) - 3.474e-5 * exp(-0.04391 * V)) *
                         (V + 37.78) * logistic(0.311 * (V + 79.23));
    const double beta = 0.1212 * exp(-0.01052 * V) * logistic(-0.1378 * (V + 40.14));
    const double beta_above = 0.3 * exp(-2.535e-7 * V) * logistic(-0.1 * (V + 32));
    return from_alpha_beta(V < -40 ? alpha : 0, V < -40 ? beta : beta_above);
  }

  // The flux of calcium Fn, in umol/ms, which triggers the release from the cell's store.
  static constexpr double Fn_u = 3.4175e-13, Fn_v = 6.835e-14, Fn_width = 13.67e-16;
  FIBROWAVE_INLINE static double trigger(double I_rel, double I_CaL, double I_NaCa) {
    return 1e-12 * V_rel * I_rel - 5e-13 * Cm / F * (0.5 * I_CaL - 0.2 * I_NaCa);
  }

  // Fn opens the gate u and closes v along two sigmoids of one width, so one exp serves both:
  //   u_steady = logistic((Fn_u - Fn)/Fn_width),  v_steady = 1 - logistic((Fn_v - Fn)/Fn_width).
  struct Release {
    double u_steady, v_steady, tau_u, rate_v;  // ms and 1/ms
  };
  FIBROWAVE_INLINE static Release release(double Fn, math::Digits digits = math::Digits::all) {
    const double e = math::exp((Fn_u - Fn) * (1 / Fn_width), digits);
    const double u_steady = 1 / (1 + e), v_steady = e / (e + math::exp((Fn_u - Fn_v) / Fn_width));
    // 1/rate_v = 1.91 + 2.09 u_steady, with its fraction cleared
    return {u_steady, v_steady, 8, (1 + e) / (1.91 * (1 + e) + 2.09)};
  }

  template <bool of_V, class Cell>
  FIBROWAVE_INLINE void equations(const Cell& cell) const {
    using math::bernoulli;
    using math::exp;
    using math::logistic;
    const auto& [y, I_stim, gate, factor, current, dy] = cell;
    const double V = y[Vm], Ca = y[Cai];

    // Reversal potentials: page H317, equation 28
    const double E_Na = nernst_from_log(log_outside.Na, y[Nai], Cell::digits);
    const double E_K = nernst_from_log(log_outside.K, y[Ki], Cell::digits);
    const double E_Ca = nernst_from_log(log_outside.Ca, Ca, Cell::digits) / 2;

    // Fast sodium current: H317, equations 29 to 34
    if constexpr (of_V) {
      gate(m, m_gate(V));
      gate(h, h_gate(V));
      gate(j, j_gate(V));
    }
    const double I_Na = current(Na, scale[Na] * g_Na * cube(y[m]) * y[h] * y[j] * (V - E_Na));

    // Inward rectifier potassium current: H318, equation 35
    if constexpr (of_V) {
      constexpr double g_K1 = 0.09;  // nS/pF
      factor[G_K1] = scale[K1] * g_K1 * logistic(0.07 * (V + 80));
    }
    const double open_K1 = factor[G_K1];
    current(K1, open_K1 * (V - E_K));

    // Transient outward potassium current: H318, equations 36 to 40
    [[maybe_unused]] constexpr double K_Q10 = 3;
    constexpr double g_to = 0.1652;  // nS/pF
    if constexpr (of_V) {
      gate(oa, {atrial::oa_steady(V), K_Q10 * atrial::activation_rate(V)});
      gate(oi, {atrial::oi_steady(V), K_Q10 * atrial::oi_rate(V)});
    }
    const double open_to = scale[to] * g_to * cube(y[oa]) * y[oi];
    current(to, open_to * (V - E_K));

    // Ultrarapid delayed rectifier potassium current: H318, equations 41 to 46
    if constexpr (of_V) {
      const double g_Kur = 0.005 + atrial::g_Kur_rise(V);  // nS/pF
      gate(ua, {atrial::ua_steady(V, -30.3), K_Q10 * atrial::activation_rate(V)});
      gate(ui, {atrial::ui_steady(V), K_Q10 * atrial::ui_rate(V, -1)});
      factor[G_Kur] = scale[Kur] * g_Kur;
    }
    const double open_Kur = factor[G_Kur] * cube(y[ua]) * y[ui];
    current(Kur, open_Kur * (V - E_K));

    // Rapid delayed rectifier potassium current: H318, equations 47 to 49
    if constexpr (of_V) {
      constexpr double g_Kr = 0.029411765;  // nS/pF
      const double alpha = 3e-4 * 5 * bernoulli(-(V + 14.1) / 5);
      const double beta = 7.3898e-5 * 5.1237 * bernoulli((V - 3.3328) / 5.1237);
      gate(xr, {logistic(-(V + 14.1) / 6.5), alpha + beta});
      factor[G_Kr] = scale[Kr] * g_Kr * logistic((V + 15) / 22.4);
    }
    const double open_Kr = factor[G_Kr] * y[xr];
    current(Kr, open_Kr * (V - E_K));

    // Slow delayed rectifier potassium current: H318, equations 50 to 52
    constexpr double g_Ks = 0.12941176;  // nS/pF
    if constexpr (of_V) {
      const double alpha = 4e-5 * 17 * bernoulli(-(V - 19.9) / 17);
      const double beta = 3.5e-5 * 9 * bernoulli((V - 19.9) / 9);
      gate(xs, {std::sqrt(logistic(-(V - 19.9) / 12.7)), 2 * (alpha + beta)});
    }
    const double open_Ks = scale[Ks] * g_Ks * square(y[xs]);
    current(Ks, open_Ks * (V - E_K));

    // I_K1 + I_to + I_Kur + I_Kr + I_Ks, which share one driving force
    const double I_K = (open_K1 + open_to + open_Kur + open_Kr + open_Ks) * (V - E_K);

    // L-type calcium current: H319, equations 53 to 56
    constexpr double g_CaL = 0.12375;  // nS/pF
    constexpr double E_CaL = 65;       // mV
    constexpr double tau_fCa = 2;      // ms
    if constexpr (of_V) {
      const double x = -(V + 10) / 6.24;
      gate(d, {logistic(-(V + 10) / 8), 0.035 * 6.24 * bernoulli(x) * (1 + exp(x))});
      gate(f, {logistic((V + 28) / 6.9), (0.0197 * exp(-square(0.0337 * (V + 10))) + 0.02) / 9});
    }
    const double fCa_steady = 0.00035 / (0.00035 + Ca);
    const double I_CaL = current(CaL, scale[CaL] * g_CaL * y[d] * y[f] * y[fCa] * (V - E_CaL));

    // Sodium-potassium pump: H319, equations 57 to 59
    constexpr double Km_Nai = 10;  // mM
    if constexpr (of_V) {
      constexpr double I_NaK_max = 0.59933874;  // pA/pF
      constexpr double Km_Ko = 1.5;             // mM
      const double sigma = (exp(outside.Na / 67.3) - 1) / 7;
      const double f_NaK = pump_voltage_factor(V / RTF, 0.0365 * sigma);
      factor[NaK_pump] = scale[NaK] * I_NaK_max * outside.K / (outside.K + Km_Ko) * f_NaK;
    }
    const double I_NaK = current(NaK, factor[NaK_pump] * sodium_saturation(y[Nai], Km_Nai));

    // Sodium-calcium exchanger: H319, equation 60
    if constexpr (of_V) {
      constexpr double I_NaCa_max = 1600;  // pA/pF
      const Exchanger exchange =
          exchanger(V / RTF, scale[NaCa] * I_NaCa_max, outside.Na, outside.Ca);
      factor[NaCa_out] = exchange.outward;
      factor[NaCa_in] = exchange.inward;
    }
    const double I_NaCa = current(NaCa, factor[NaCa_out] * cube(y[Nai]) - factor[NaCa_in] * Ca);

    // Background currents: H319, equations 61 and 62
    constexpr double g_bNa = 0.0006744375, g_bCa = 0.001131;  // nS/pF
    const double I_bNa = current(bNa, scale[bNa] * g_bNa * (V - E_Na));
    const double I_bCa = current(bCa, scale[bCa] * g_bCa * (V - E_Ca));

    // Calcium pump of the sarcolemma: H319, equation 63
    constexpr double I_pCa_max = 0.275;  // pA/pF
    const double I_pCa = current(pCa, scale[pCa] * I_pCa_max * Ca / (0.0005 + Ca));

    // Release from the junctional sarcoplasmic reticulum (SR): H319, equations 64 to 68
    constexpr double k_rel = 30;  // 1/ms
    if constexpr (of_V) {
      const double x = -(V - 7.9) / 5;
      gate(w, {logistic((V - 40) / 17), 5. / 6 * bernoulli(x) * (1 + 0.3 * exp(x))});
    }
    const double release_per_v = scale[rel] * k_rel * square(y[u]) * (y[w] * (y[Carel] - Ca));
    const double I_rel = current(rel, release_per_v * y[v]);
    const auto [u_steady, v_steady, tau_u, rate_v] =
        release(trigger(I_rel, I_CaL, I_NaCa), Cell::digits);
    // While release shuts off, v holds Fn on the steep flank of v_steady, which makes v stiff.
    const double v_decay =
        1e-12 * V_rel / Fn_width / 1.91 * release_per_v * v_steady * (1 - v_steady);

    // Transfer from the network SR to the junctional SR: H319, equations 69 and 70
    constexpr double tau_tr = 180;  // ms
    const double I_tr = current(tr, (y[Caup] - y[Carel]) * (scale[tr] * (1 / tau_tr)));

    // Uptake into the network SR, and its leak: H319, equations 71 and 72
    constexpr double I_up_max = 0.005;                // mM/ms
    constexpr double K_up = 0.00092, Ca_up_max = 15;  // mM
    const double I_up = current(up, scale[up] * I_up_max * Ca / (Ca + K_up));
    const double I_leak = current(leak, scale[leak] * (I_up_max / Ca_up_max) * y[Caup]);

    // Troponin, calmodulin and calsequestrin: H319, equations 73 to 75. With its fractions cleared,
    //   free = 1/(1 + Trpn_max Km_Trpn/(Ca + Km_Trpn)^2 + Cmdn_max Km_Cmdn/(Ca + Km_Cmdn)^2).
    constexpr double Trpn_max = 0.07, Cmdn_max = 0.05, Csqn_max = 10;     // mM
    constexpr double Km_Trpn = 0.0005, Km_Cmdn = 0.00238, Km_Csqn = 0.8;  // mM
    const double trpn = square(Ca + Km_Trpn), cmdn = square(Ca + Km_Cmdn), both = trpn * cmdn;
    const double free = both / (both + Trpn_max * Km_Trpn * cmdn + Cmdn_max * Km_Cmdn * trpn);

    // The gates that follow calcium
    dy[u] = (u_steady - y[u]) / tau_u;
    dy[v] = Stiff{(v_steady - y[v]) * rate_v, v_decay};
    dy[fCa] = (fCa_steady - y[fCa]) / tau_fCa;

    // Concentrations and potential: H317, equations 18 to 27. The stimulus carries no ion.
    constexpr double per_charge = Cm / (F * V_i);  // mM/ms for 1 pA/pF
    const double sodium = I_Na + I_bNa, calcium = I_CaL + I_bCa + I_pCa;
    dy[Nai] = -per_charge * (sodium + 3 * (I_NaK + I_NaCa));
    dy[Ki] = per_charge * (2 * I_NaK - I_K);
    dy[Cai] = free * (per_charge / 2 * (2 * I_NaCa - calcium) + V_up / V_i * (I_leak - I_up) +
                      V_rel / V_i * I_rel);
    dy[Caup] = I_up - I_leak - V_rel / V_up * I_tr;
    dy[Carel] = free_fraction(y[Carel], Csqn_max, Km_Csqn) * (I_tr - I_rel);
    dy[Vm] = -(sodium + I_K + calcium + I_NaK + I_NaCa + I_stim);
  }
};

template <>
struct Listed<0> : AsMyocyte<Crn98> {};

}  // namespace fibrowave
