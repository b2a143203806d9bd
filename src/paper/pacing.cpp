#include "paper/pacing.hpp"

#include <cmath>

#include "numerics/elementary.hpp"

namespace fibrowave::paper {
namespace {

Assignments papers_pacing(double period) {
  return {assign(period_key, period), assign("stimulus.beats", std::floor(5000 / period))};
}

const char* rhythm_name(Lab& lab, double period, double count) {
  const Rhythm found = rhythm(paced(lab, period, count));
  if (found != Rhythm::alternans) return found == Rhythm::steady ? steady_rhythm : lost_rhythm;
  return std::isnan(settling_beat(lab, period, count)) ? lasting_rhythm : transient_rhythm;
}

}  // namespace

Numbers pacing_periods() {
  Numbers periods;
  for (int period = 300; period <= 1000; period += 50) periods.push_back(period);
  return periods;
}

Table paced(Lab& lab, double period, double count) {
  return lab.cases("restitution", papers_pacing(period), {{count_key, count}});
}

Rhythm rhythm(const Table& summary) {
  if (summary.number(0, "lost_beats") > 0 || summary.number(0, "propagated") != 1)
    return Rhythm::lost_beats;
  return std::fabs(summary.number(0, "alternans_ms")) >= least_alternans_ms ? Rhythm::alternans
                                                                            : Rhythm::steady;
}

double settling_beat(const Table& beats) {
  const Numbers apd = beats.numbers("apd90_ms");
  std::size_t alike = 0;
  for (std::size_t k = 1; k < apd.size() && beats.number(k, "propagated") == 1; ++k) {
    alike = std::fabs(apd[k] - apd[k - 1]) < least_alternans_ms ? alike + 1 : 0;
    if (alike == 4) return beats.number(k - 3, "beat");
  }
  return no_value;
}

double settling_beat(Lab& lab, double period, double count) {
  const auto decided = [](const Table& beats) {
    return !std::isnan(settling_beat(beats)) || !rows_with(beats, "propagated", 0).rows.empty();
  };
  return settling_beat(lab.first_beats(
      "alternans", {assign(period_key, period), assign(count_key, count)}, decided));
}

Table restitution(Lab& lab) {
  Table all;
  for (const double period : pacing_periods()) {
    const Table& sweep = lab.study("restitution", papers_pacing(period));
    all.columns = sweep.columns;
    all.columns.insert(all.columns.begin(), period_key);
    all.columns.emplace_back("rhythm");
    for (TableRow row : sweep.rows) {
      row.emplace_back(rhythm_name(lab, period, row[0].number));
      row.insert(row.begin(), period);
      all.add_row(row);
    }
  }
  return all;
}

}  // namespace fibrowave::paper
