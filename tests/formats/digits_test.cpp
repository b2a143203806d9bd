#include "formats/digits.hpp"

#include <doctest.h>

#include <cmath>
#include <cstring>
#include <limits>
#include <random>
#include <vector>

namespace fibrowave {
namespace {

TEST_CASE("digits: without to_chars, the hard cases come out as the standard says") {
  const auto shortest = [](double x) { return printed_digits_of(x, Notation::scientific, -1); };
  CHECK(shortest(0x1p-44) == "5.684341886080802e-14");  // ...801 is nearer, but another double
  CHECK(shortest(1e23) == "1e+23");
  CHECK(shortest(0x1p-1074) == "5e-324");
  CHECK(shortest(-std::numeric_limits<double>::max()) == "-1.7976931348623157e+308");
  CHECK(printed_digits_of(0.1 + 0.2, Notation::fixed, -1) == "0.30000000000000004");
  CHECK(printed_digits_of(2.5, Notation::fixed, 0) == "2");
}

TEST_CASE("digits: both ways give the same bytes") {
  std::vector<double> values = {0.0, -0.0, std::numeric_limits<double>::infinity()};
  for (int power = -1074; power <= 1023; ++power) values.push_back(std::ldexp(1, power));
  std::mt19937_64 random(5);
  for (int k = 0; k < 2000; ++k) {
    const std::uint64_t bits = random();
    double any = 0;
    std::memcpy(&any, &bits, sizeof any);
    if (!std::isnan(any)) values.push_back(any);
    values.push_back(std::ldexp(static_cast<double>(bits), -80 + k % 64));
    values.push_back(static_cast<double>(bits % 100000) / -1000);
  }
  for (const double x : values) {
    for (const int precision : {-1, static_cast<int>(random() % 18)}) {
      REQUIRE(printed_digits_of(x, Notation::scientific, precision) ==
              digits_of(x, Notation::scientific, precision));
      if (std::fabs(x) < 1e15)
        REQUIRE(printed_digits_of(x, Notation::fixed, precision) ==
                digits_of(x, Notation::fixed, precision));
    }
  }
}

}  // namespace
}  // namespace fibrowave
