// Trials for the keys of the tissue and its fibrosis.
#pragma once

#include "settings/trials/trial.hpp"

namespace fibrowave {

inline KeyTrials tissue_trials(const ScratchFolder& scratch) {
  const std::string map = scratch.write("a.csv", "1,2\n"), patchy = "fibroblast.pattern=patchy",
                    strait = "fibroblast.pattern=strait fibroblast.width_mm=0.2";
  return {{"tissue.depth_mm", {"", "0.1"}},
          {"tissue.length_mm", {"", "2"}},
          {"tissue.width_mm", {"", "0.2"}},
          {"tissue.sigma_across_S_per_m", {strait, "0.03"}},
          {"tissue.conductivity_map", {"", map}},
          {"fibroblast.pattern", {"fibroblast.width_mm=0.2", "barrier"}},
          {"fibroblast.count", {"", "4"}},
          {"fibroblast.width_mm", {strait, "0.1"}},
          {"fibroblast.lead_in_mm", {strait, "0.3"}},
          {"fibroblast.edges", {strait, "nodal"}},
          {"fibroblast.map",
           {"fibroblast.pattern=map fibroblast.map=" + map, scratch.write("b.csv", "1,3\n")}},
          {"fibroblast.patch_mm", {patchy, "0.2"}},
          {"fibroblast.coverage", {patchy, "0.6"}},
          {"fibroblast.seed", {patchy, "2"}}};
}

}  // namespace fibrowave
