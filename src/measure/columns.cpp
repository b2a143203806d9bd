#include "measure/columns.hpp"

namespace fibrowave {
namespace {

/// A table's own columns stand among the shared ones, because new columns only go at the end.
NamedValues biomarkers_around(const Biomarkers& beat, const NamedValues& own) {
  NamedValues values = {{"propagated", beat.propagated},     {"reach_mm", beat.reach_mm},
                        {"cv_mm_per_ms", beat.cv_mm_per_ms}, {"v_rest_mV", beat.v_rest_mV},
                        {"vf_rest_mV", beat.vf_rest_mV},     {"j_rest", beat.j_rest},
                        {"v_peak_mV", beat.v_peak_mV},       {"apd30_ms", beat.apd30_ms},
                        {"apd90_ms", beat.apd90_ms},         {"triangulation", beat.triangulation},
                        {"ca_peak_uM", beat.ca_peak_uM},     {"ca_rest_uM", beat.ca_rest_uM}};
  values.insert(values.end(), own.begin(), own.end());
  values.insert(values.end(), {{"dvdt_max_mV_per_ms", beat.dvdt_max_mV_per_ms},
                               {"activated_share", beat.activated_share},
                               {"reentry", beat.reentry},
                               {"cycle_length_ms", beat.cycle_length_ms},
                               {"apdx_ms", beat.apdx_ms}});
  return values;
}

}  // namespace

NamedValues summary_values(const Summary& summary) {
  NamedValues values = biomarkers_around(
      summary, {{"lost_beats", summary.lost_beats}, {"alternans_ms", summary.alternans_ms}});
  values.insert(values.end(), {{"steady", summary.steady}, {"cut_off", summary.cut_off}});
  return values;
}

NamedValues beat_values(const Biomarkers& beat) {
  return biomarkers_around(beat, {{"t_stimulus_ms", beat.t_stimulus_ms}});
}

}  // namespace fibrowave
