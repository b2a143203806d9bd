// Human ventricular epicardial myocyte: ten Tusscher and Panfilov, Am J Physiol 291:H1088 (2006),
// the cell of the Niederer benchmark.
//
// Our source is the CellML version, with its constants and initial state, and each block below
// names the component that it comes from. I_CaL takes its true limit at 15 mV.
#pragma once

#include "cell/shared_terms.hpp"

namespace fibrowave {

struct Tt06Epi {
  static constexpr const char* name = "tt06_epi";

  // clang-format off
  enum { Vm, Nai, Ki, Cai, CaSR, Cass, R_prime, fCass,
         m, h, j, xr1, xr2, xs, d, f, f2, s, r, first_gate = m };
  // With a third of its I_xfer, Ca_ss is about to oscillate, and longer steps move APD90 by 2 ms.
  static constexpr VariableRow variables[] = {
      {"V_mV", -85.23}, {"Na_i_mM", 8.604, 1}, {"K_i_mM", 136.89, 1}, {"Ca_i_mM", 0.000126, 1e-5},
      {"Ca_SR_mM", 3.64, 0.01}, {"Ca_ss_mM", 0.00036, 1e-5, 1, 0.35},
      {"R_prime", 0.9073, 0.01}, {"fCass", 0.9953, 0.01},
      {"m", 0.00172}, {"h", 0.7444}, {"j", 0.7045}, {"Xr1", 0.00621}, {"Xr2", 0.4712},
      {"Xs", 0.0095}, {"d", 3.373e-5}, {"f", 0.7888}, {"f2", 0.9755}, {"s", 0.999998},
      {"r", 2.42e-8}};

  enum { Na, K1, to, Kr, Ks, CaL, NaK, NaCa, bNa, bCa, pCa, pK, rel, up, leak, xfer };
  static constexpr ParameterRow parameters[] = {
      current_row("scale_Na", "I_Na"),   current_row("scale_K1", "I_K1"),
      current_row("scale_to", "I_to"),   current_row("scale_Kr", "I_Kr"),
      current_row("scale_Ks", "I_Ks"),   current_row("scale_CaL", "I_CaL"),
      current_row("scale_NaK", "I_NaK"), current_row("scale_NaCa", "I_NaCa"),
      current_row("scale_bNa", "I_bNa"), current_row("scale_bCa", "I_bCa"),
      current_row("scale_pCa", "I_pCa"), current_row("scale_pK", "I_pK"),
      flux_row("scale_rel", "I_rel"),    flux_row("scale_up", "I_up"),
      flux_row("scale_leak", "I_leak"),  flux_row("scale_xfer", "I_xfer")};
  // clang-format on

  enum { CaL_out, CaL_in, G_pK, NaK_pump, NaCa_out, NaCa_in, factor_count };

  static constexpr double R = 8314.472;    // mJ/(mol K)
  static constexpr double T = 310;         // K
  static constexpr double F = 96485.3415;  // C/mol
  // The permeability of I_Ks to sodium, relative to potassium.
  static constexpr double P_KNa = 0.03;
  // Cm in nF and the volumes in nL. They only convert currents to changes of concentration.
  static constexpr double Cm = 0.185, V_c = 0.016404, V_sr = 0.001094, V_ss = 0.00005468;
  static constexpr Outside published_outside = {5.4, 140, 2};

  std::array<double, std::size(parameters)> scale;
  Outside outside;
  Outside log_outside = {math::log(outside.K), math::log(outside.Na), math::log(outside.Ca)};
  double log_outside_Ks = math::log(outside.K + P_KNa * outside.Na);
  double root_Ko = std::sqrt(outside.K / 5.4);
  double RTF = R * T / F;  // mV

  FIBROWAVE_INLINE double nernst_from_log(double log_out, double in, math::Digits digits) const {
    return RTF * (log_out - math::log(in, digits));
  }

  template <bool of_V, class Cell>
  FIBROWAVE_INLINE void equations(const Cell& cell) const {
    using math::exp;
    using math::logistic;
    const auto& [y, I_stim, gate, factor, current, dy] = cell;
    const double V = y[Vm], Ca = y[Cai], SR = y[CaSR], ss = y[Cass];

    // reversal_potentials
    const double E_Na = nernst_from_log(log_outside.Na, y[Nai], Cell::digits);
    const double E_K = nernst_from_log(log_outside.K, y[Ki], Cell::digits);
    const double E_Ca = nernst_from_log(log_outside.Ca, Ca, Cell::digits) / 2;
    const double E_Ks = nernst_from_log(log_outside_Ks, y[Ki] + P_KNa * y[Nai], Cell::digits);

    // fast_sodium_current
    constexpr double g_Na = 14.838;  // nS/pF
    if constexpr (of_V) {
      const double tau_m =
          logistic((-60 - V) / 5) * 0.1 * (logistic((V + 35) / 5) + logistic((V - 50) / 200));
      gate(m, {square(logistic((-56.86 - V) / 9.03)), 1 / tau_m});
      const double available = square(logistic((V + 71.55) / 7.43));
      const double h_below =
          0.057 * exp(-(V + 80) / 6.8) + 2.7 * exp(0.079 * V) + 3.1e5 * exp(0.3485 * V);
      const double h_above = 0.77 / 0.13 * logistic(-(V + 10.66) / 11.1);
      gate(h, {available, V < -40 ? h_below : h_above});
      const double j_below = (-25428 * exp(0.2444 * V) - 6.948e-6 * exp(-0.04391 * V)) *
                                 (V + 37.78) * logistic(0.311 * (V + 79.23)) +
                             0.02424 * exp(-0.01052 * V) * logistic(-0.1378 * (V + 40.14));
      const double j_above = 0.6 * exp(0.057 * V) * logistic(-0.1 * (V + 32));
      gate(j, {available, V < -40 ? j_below : j_above});
    }
    const double I_Na = current(Na, scale[Na] * g_Na * cube(y[m]) * y[h] * y[j] * (V - E_Na));

    // inward_rectifier_potassium_current
    constexpr double g_K1 = 5.405;  // nS/pF
    const double I_K1 = current(
        K1, scale[K1] * g_K1 * root_Ko * (V - E_K) * inward_rectification(V - E_K, Cell::digits));

    // transient_outward_current
    constexpr double g_to = 0.294;  // nS/pF
    if constexpr (of_V) {
      const double tau_s = 85 * exp(-square(V + 45) / 320) + 5 * logistic((V - 20) / 5) + 3;
      const double tau_r = 9.5 * exp(-square(V + 40) / 1800) + 0.8;
      gate(s, {logistic((V + 20) / 5), 1 / tau_s});
      gate(r, {logistic((20 - V) / 6), 1 / tau_r});
    }
    const double I_to = current(to, scale[to] * g_to * y[r] * y[s] * (V - E_K));

    // rapid_time_dependent_potassium_current
    constexpr double g_Kr = 0.153;  // nS/pF
    if constexpr (of_V) {
      const double tau_xr1 = 450 * logistic((-45 - V) / 10) * 6 * logistic((V + 30) / 11.5);
      const double tau_xr2 = 3 * logistic((-60 - V) / 20) * 1.12 * logistic((V - 60) / 20);
      gate(xr1, {logistic((-26 - V) / 7), 1 / tau_xr1});
      gate(xr2, {logistic((V + 88) / 24), 1 / tau_xr2});
    }
    const double I_Kr = current(Kr, scale[Kr] * g_Kr * root_Ko * y[xr1] * y[xr2] * (V - E_K));

    // slow_time_dependent_potassium_current
    constexpr double g_Ks = 0.392;  // nS/pF
    if constexpr (of_V) {
      const double tau_xs = 1400 * std::sqrt(logistic((5 - V) / 6)) * logistic((V - 35) / 15) + 80;
      gate(xs, {logistic((-5 - V) / 14), 1 / tau_xs});
    }
    const double I_Ks = current(Ks, scale[Ks] * g_Ks * square(y[xs]) * (V - E_Ks));

    // L_type_Ca_current. With x = 2 (V - 15) F/(R T),
    //   I_CaL = g_CaL d f f2 fCass 2 F x (Ca_ss e^x/4 - Ca_o)/(e^x - 1).
    if constexpr (of_V) {
      constexpr double g_CaL = 3.98e-5;  // L/(F ms)
      const double tau_d = (1.4 * logistic((-35 - V) / 13) + 0.25) * 1.4 * logistic((V + 5) / 5) +
                           logistic((50 - V) / 20);
      const double closing = logistic((V + 30) / 10);
      const double tau_f =
          1102.5 * exp(-square(V + 27) / 225) + 200 * logistic((13 - V) / 10) + 180 * closing + 20;
      const double tau_f2 =
          562 * exp(-square(V + 27) / 240) + 31 * logistic((25 - V) / 10) + 80 * closing;
      gate(d, {logistic((-8 - V) / 7.5), 1 / tau_d});
      gate(f, {logistic((V + 20) / 7), 1 / tau_f});
      gate(f2, {0.67 * logistic((V + 35) / 7) + 0.33, 1 / tau_f2});
      const double x = 2 * (V - 15) / RTF, flux = scale[CaL] * g_CaL * 2 * F * math::bernoulli(x);
      factor[CaL_out] = flux * 0.25 * exp(x);
      factor[CaL_in] = flux * outside.Ca;
    }
    const double I_CaL =
        current(CaL, y[d] * y[f] * y[f2] * y[fCass] * (factor[CaL_out] * ss - factor[CaL_in]));
    // fCass has the steady value 0.6/q + 0.4 and the time constant 80/q + 2.
    const double q = 1 + square(ss * (1 / 0.05));
    const double fCass_slope = (0.6 + (0.4 - y[fCass]) * q) / (80 + 2 * q);

    // sodium_potassium_pump_current
    constexpr double K_mNa = 40;  // mM
    if constexpr (of_V) {
      constexpr double P_NaK = 2.724;  // pA/pF
      constexpr double K_mK = 1;       // mM
      factor[NaK_pump] = scale[NaK] * P_NaK * outside.K / (outside.K + K_mK) *
                         pump_voltage_factor(V / RTF, 0.0353);
    }
    const double I_NaK = current(NaK, factor[NaK_pump] * y[Nai] / (y[Nai] + K_mNa));

    // sodium_calcium_exchanger_current
    if constexpr (of_V) {
      constexpr double k_NaCa = 1000;  // pA/pF
      constexpr double alpha = 2.5;
      const Exchanger exchange = exchanger(V / RTF, scale[NaCa] * k_NaCa, outside.Na, outside.Ca);
      factor[NaCa_out] = exchange.outward;
      factor[NaCa_in] = alpha * exchange.inward;
    }
    const double I_NaCa = current(NaCa, factor[NaCa_out] * cube(y[Nai]) - factor[NaCa_in] * Ca);

    // sodium_background_current and calcium_background_current
    constexpr double g_bNa = 0.00029, g_bCa = 0.000592;  // nS/pF
    const double I_bNa = current(bNa, scale[bNa] * g_bNa * (V - E_Na));
    const double I_bCa = current(bCa, scale[bCa] * g_bCa * (V - E_Ca));

    // calcium_pump_current
    constexpr double g_pCa = 0.1238;  // pA/pF
    constexpr double K_pCa = 0.0005;  // mM
    const double I_pCa = current(pCa, scale[pCa] * g_pCa * Ca / (Ca + K_pCa));

    // potassium_pump_current
    if constexpr (of_V) {
      constexpr double g_pK = 0.0146;  // nS/pF
      factor[G_pK] = scale[pK] * g_pK * logistic((25 - V) / 5.98);
    }
    const double I_pK = current(pK, factor[G_pK] * (V - E_K));

    // calcium_dynamics: release through the ryanodine receptor
    constexpr double V_rel = 0.102, k3 = 0.06, k4 = 0.005;  // 1/ms
    constexpr double k1_prime = 0.15;                       // 1/(mM^2 ms)
    constexpr double k2_prime = 0.045;                      // 1/(mM ms)
    constexpr double EC = 1.5;                              // mM
    constexpr double max_sr = 2.5, min_sr = 1;
    const double k_casr = max_sr - (max_sr - min_sr) * square(SR) / (square(SR) + square(EC));
    const double open = k1_prime * square(ss) * y[R_prime] / (k3 * k_casr + k1_prime * square(ss));
    const double I_rel = current(rel, scale[rel] * V_rel * open * (SR - ss));

    // calcium_dynamics: uptake, leak, and transfer from the subspace to the cytoplasm
    constexpr double Vmax_up = 0.006375;                 // mM/ms
    constexpr double K_up = 0.00025;                     // mM
    constexpr double V_leak = 0.00036, V_xfer = 0.0038;  // 1/ms
    const double I_up = current(up, scale[up] * Vmax_up * square(Ca) / (square(Ca) + square(K_up)));
    const double I_leak = current(leak, scale[leak] * V_leak * (SR - Ca));
    const double I_xfer = current(xfer, scale[xfer] * V_xfer * (ss - Ca));

    // The gates that follow calcium
    dy[R_prime] = k4 * (1 - y[R_prime]) - k2_prime * k_casr * ss * y[R_prime];
    dy[fCass] = fCass_slope;

    // Concentrations and potential. Potassium carries the stimulus.
    constexpr double Buf_c = 0.2, Buf_sr = 10, Buf_ss = 0.4;               // mM
    constexpr double K_buf_c = 0.001, K_buf_sr = 0.3, K_buf_ss = 0.00025;  // mM
    constexpr double per_charge = Cm / (F * V_c);                          // mM/ms for 1 pA/pF
    const double sodium = I_Na + I_bNa, calcium = I_bCa + I_pCa;
    const double potassium = I_stim + I_to + I_Kr + I_Ks + I_pK + I_K1;
    dy[Nai] = -per_charge * (sodium + 3 * (I_NaK + I_NaCa));
    dy[Ki] = per_charge * (2 * I_NaK - potassium);
    dy[Cai] = free_fraction(Ca, Buf_c, K_buf_c) *
              (V_sr / V_c * (I_leak - I_up) + I_xfer - per_charge / 2 * (calcium - 2 * I_NaCa));
    dy[CaSR] = free_fraction(SR, Buf_sr, K_buf_sr) * (I_up - I_rel - I_leak);
    dy[Cass] = free_fraction(ss, Buf_ss, K_buf_ss) *
               (V_sr / V_ss * I_rel - V_c / V_ss * I_xfer - Cm / (2 * F * V_ss) * I_CaL);
    dy[Vm] = -(sodium + calcium + I_CaL + I_NaK + I_NaCa + potassium);
  }
};

template <>
struct Listed<1> : AsMyocyte<Tt06Epi> {};

}  // namespace fibrowave
