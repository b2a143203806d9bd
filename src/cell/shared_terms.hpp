// Expressions that one published model took over from another.
#pragma once

#include "cell/equations.hpp"

namespace fibrowave {

// From CRN98's I_to and I_Kur, also in Morgan 2016. Rates (1/ms) are before temperature scaling.
namespace atrial {
using math::exp;
using math::logistic;

FIBROWAVE_INLINE double activation_rate(double V) {
  return 0.65 / (exp(-(V + 10) / 8.5) + exp(-(V - 30) / 59)) + 0.65 / (2.5 + exp((V + 82) / 17));
}
FIBROWAVE_INLINE double oi_rate(double V) {
  return 1 / (18.53 + exp((V + 113.7) / 10.95)) + 1 / (35.56 + exp(-(V + 1.26) / 7.44));
}
FIBROWAVE_INLINE double ui_rate(double V, double sign) {
  return 1 / (21 + exp(sign * (V - 185) / 28)) + exp((V - 158) / 16);
}
FIBROWAVE_INLINE double oa_steady(double V) { return logistic(-(V + 20.47) / 17.54); }
FIBROWAVE_INLINE double oi_steady(double V) { return logistic((V + 43.1) / 5.3); }
FIBROWAVE_INLINE double ua_steady(double V, double half) { return logistic(-(V - half) / 9.6); }
FIBROWAVE_INLINE double ui_steady(double V) { return logistic((V - 99.45) / 27.48); }
FIBROWAVE_INLINE double g_Kur_rise(double V) { return 0.05 * logistic(-(V - 15) / 13); }
}  // namespace atrial

/// Open fraction a/(a + b) of I_K1 at w = V - E_K, in TT06 and MacCannell 2007, where
///   a = 0.1 L(0.06 (w - 200)),
///   b = [3 e^(0.0002 (w + 100)) + e^(0.1 (w - 10))] L(-w/2).
/// Both are multiplied by the two denominators here, which leaves one division.
FIBROWAVE_INLINE double inward_rectification(double w, math::Digits digits = math::Digits::all) {
  const auto exp = [digits](double x) { return math::exp(x, digits); };
  const double a = 0.1 * (1 + exp(-0.5 * w));
  const double b =
      (3 * exp(0.0002 * (w + 100)) + exp(0.1 * (w - 10))) * (1 + exp(0.06 * (w - 200)));
  return a / (a + b);
}

/// Voltage dependence of the Na/K pump in CRN98 and TT06, at v = V F/(R T).
FIBROWAVE_INLINE double pump_voltage_factor(double v, double sodium_term) {
  return 1 / (1 + 0.1245 * math::exp(-0.1 * v) + sodium_term * math::exp(-v));
}

/// The Na/Ca exchanger of CRN98 and TT06 at v = V F/(R T) is outward Nai^3 - inward Cai.
struct Exchanger {
  double outward, inward;
};
FIBROWAVE_INLINE Exchanger exchanger(double v, double maximum, double Nao, double Cao) {
  constexpr double gamma = 0.35, k_sat = 0.1;
  constexpr double KmNa = 87.5, KmCa = 1.38;  // mM
  const double back = math::exp((gamma - 1) * v);
  const double scale = maximum / ((cube(KmNa) + cube(Nao)) * (KmCa + Cao) * (1 + k_sat * back));
  return {scale * math::exp(gamma * v) * Cao, scale * back * cube(Nao)};
}

/// The fraction of added calcium that stays free beside a fast buffer: 1/(1 + total K/(Ca + K)^2).
FIBROWAVE_INLINE double free_fraction(double Ca, double total, double K) {
  return square(Ca + K) / (square(Ca + K) + total * K);
}

/// Nai^1.5/(Nai^1.5 + K^1.5).
FIBROWAVE_INLINE double sodium_saturation(double Nai, double K) {
  const double power = Nai * std::sqrt(Nai);
  return power / (power + K * std::sqrt(K));
}

/// The fibroblast Na/K pump in pA/pF, in MacCannell 2007 and Morgan 2016. The published form has a
/// pole at -200 mV; the denominator is held at its value for -190 mV below that.
FIBROWAVE_INLINE double fibroblast_pump(double V, double Ko, double Nai) {
  constexpr double I_NaK_max = 2.002;       // pA/pF
  constexpr double KmK = 1, KmNa = 11;      // mM
  constexpr double V_rev = -150, B = -200;  // mV
  return I_NaK_max * Ko / (Ko + KmK) * sodium_saturation(Nai, KmNa) * (V - V_rev) /
         limited(V - B, 10, infinity);
}

}  // namespace fibrowave
