#include "numerics/elementary.hpp"

#include "simulate.hpp"

namespace fibrowave {
namespace {

/// The largest error, in units of the last place, at 20000 seeded arguments from low to high.
template <class Ours, class Exact>
double worst_ulps(double low, double high, Ours ours, Exact exact) {
  std::mt19937_64 random(1);
  double worst = 0;
  for (int k = 0; k < 20000; ++k) {
    const double x = low + (high - low) * ((random() >> 11) * 0x1p-53);
    const long double truth = exact(static_cast<long double>(x));
    const double ulps = std::ldexp(std::fabs(ours(x) - truth), 52 - std::ilogb(truth));
    if (!(ulps <= worst)) worst = std::isnan(ulps) ? infinity : ulps;
  }
  return worst;
}

TEST_CASE("elementary: exp and log keep their stated accuracy") {
  for (const double reach : {1e-9, 1.0, 300.0})
    CHECK(worst_ulps(
              -reach, reach, [](double x) { return math::exp(x); },
              [](long double x) { return std::exp(x); }) <= 2);
  for (const auto& [low, high] : {std::pair{0.0, 1e-300}, {0, 1e-3}, {0.5, 2}, {1, 1e300}})
    CHECK(worst_ulps(
              low, high, [](double x) { return math::log(x); },
              [](long double x) { return std::log(x); }) <= 3);
  CHECK(math::exp(0) == 1);
  CHECK(math::log(1) == 0);
}

TEST_CASE("elementary: the short exp and log have seven digits") {
  constexpr auto seven = math::Digits::seven;
  for (int step = -30000; step <= 30000; ++step) {
    const double x = step / 100.0, e = std::exp(x);
    REQUIRE(std::fabs(math::exp(x, seven) / e - 1) < 2e-7);
    REQUIRE(std::fabs(math::log(e, seven) - x) < 2e-7);
  }
  for (const double x : {0.0, -1.0, no_value}) CHECK(std::isnan(math::log(x, seven)));
  CHECK(std::isnan(math::exp(no_value, seven)));
}

TEST_CASE("elementary: x/(e^x - 1) loses no digits near 0, or where its two forms meet") {
  CHECK(math::bernoulli(0) == 1);
  for (const double reach : {1e-15, 1e-6, 0.5, 40.0})
    CHECK(worst_ulps(
              -reach, reach, [](double x) { return math::bernoulli(x); },
              [](long double x) { return x / std::expm1(x); }) <= 10);
}

TEST_CASE("elementary: extreme arguments give normal numbers, and NaN is never hidden") {
  for (const double x : {-infinity, -1e9, 1e9, infinity}) {
    CHECK(std::isnormal(square(math::exp(x))));
    CHECK(math::logistic(x) == doctest::Approx(x < 0 ? 1 : 0));
  }
  for (const double x : {0.0, -0.0, -1.0, no_value}) CHECK(std::isnan(math::log(x)));
  CHECK(std::isnan(math::exp(no_value)));
  CHECK(std::isnan(math::bernoulli(no_value)));
  CHECK(std::isnan(limited(no_value, 0, 1)));
}

TEST_CASE("pitfall: fast-math breaks results") {
  const auto preprocess = [](const std::string& flag) {
    return run_shell(
        "${CXX:-c++} -std=c++17 -E -o /dev/null -x c++ src/numerics/elementary.hpp " + flag,
        source_path());
  };
  CHECK(preprocess("-O2").status == 0);
  for (const char* flag : {"-ffast-math", "-Ofast", "-ffinite-math-only"}) {
    const ProgramResult result = preprocess(flag);
    CHECK(result.status != 0);
    CHECK(contains(result.err, "refuses fast-math"));
  }
}

}  // namespace
}  // namespace fibrowave
