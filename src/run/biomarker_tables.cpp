#include "run/biomarker_tables.hpp"

namespace fibrowave {
namespace {

constexpr std::pair<const char*, double Biomarkers::*> biomarker_columns[] = {
    {"propagated", &Biomarkers::propagated},     {"reach_mm", &Biomarkers::reach_mm},
    {"cv_mm_per_ms", &Biomarkers::cv_mm_per_ms}, {"v_rest_mV", &Biomarkers::v_rest_mV},
    {"vf_rest_mV", &Biomarkers::vf_rest_mV},     {"j_rest", &Biomarkers::j_rest},
    {"v_peak_mV", &Biomarkers::v_peak_mV},       {"apd30_ms", &Biomarkers::apd30_ms},
    {"apd90_ms", &Biomarkers::apd90_ms},         {"triangulation", &Biomarkers::triangulation},
    {"ca_peak_uM", &Biomarkers::ca_peak_uM},     {"ca_rest_uM", &Biomarkers::ca_rest_uM}};

}  // namespace

std::vector<std::string> summary_columns() {
  std::vector<std::string> names;
  for (const auto& column : biomarker_columns) names.emplace_back(column.first);
  names.insert(names.end(), {"lost_beats", "alternans_ms"});
  return names;
}

Table summary_table(const BeatTracker& beats) {
  const std::size_t count = beats.size();
  const Biomarkers last = beats.biomarkers(count - 1);
  TableRow row;
  for (const auto& column : biomarker_columns) row.emplace_back(last.*column.second);
  double lost = 0;
  for (std::size_t k = 0; k < count; ++k) lost += beats.biomarkers(k).propagated == 0;
  row.insert(row.end(),
             {lost, count > 1 ? last.apd90_ms - beats.biomarkers(count - 2).apd90_ms : no_value});
  Table table(summary_columns());
  table.add_row(row);
  return table;
}

Table beats_table(const BeatTracker& beats) {
  Table table({"beat"});
  for (const auto& column : biomarker_columns) table.columns.emplace_back(column.first);
  table.columns.emplace_back("t_stimulus_ms");
  for (std::size_t k = 0; k < beats.size(); ++k) {
    const Biomarkers beat = beats.biomarkers(k);
    TableRow row = {k + 1};
    for (const auto& column : biomarker_columns) row.emplace_back(beat.*column.second);
    row.emplace_back(beat.t_stimulus_ms);
    table.add_row(row);
  }
  return table;
}

}  // namespace fibrowave
