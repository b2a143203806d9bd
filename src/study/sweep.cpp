#include "study/sweep.hpp"

#include "run/biomarker_tables.hpp"

namespace fibrowave {

Study sweep_study(const Plan& plan) {
  return {{plan.base, plan.swept, {}},
          "sweep.csv",
          summary_columns(),
          [](std::size_t /*index*/, const Simulate& simulate) { return simulate(0); }};
}

}  // namespace fibrowave
