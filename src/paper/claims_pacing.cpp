// The claims about Figure 4g-i.
#include <algorithm>
#include <cmath>

#include "formats/text.hpp"
#include "paper/claims.hpp"
#include "paper/pacing.hpp"

namespace fibrowave::paper {
namespace {

const Numbers paced_counts = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, small_counts = {0, 1, 2};

/// The shortest period that gives alternans, or with `lasting` lasting ones; 0 if none does.
double alternans_period(Lab& lab, double count, bool lasting) {
  for (const double period : pacing_periods())
    if (rhythm(paced(lab, period, count)) == Rhythm::alternans &&
        (!lasting || std::isnan(settling_beat(lab, period, count))))
      return period;
  return 0;
}

/// The paper does not say whether its alternans outlast its 5000 ms of pacing.
Finding seen_and_lasting(const std::function<Finding(bool lasting)>& judge) {
  const Finding seen = judge(false);
  return two_readings({"after 5000 ms:", seen}, {"lasting:", judge(true)});
}

/// Whether each of `counts` has alternans, or whether each has none.
Finding alternans_at(Lab& lab, const Numbers& counts, const TableCell& paper) {
  return seen_and_lasting([&](bool lasting) {
    bool holds = true;
    std::vector<std::string> found;
    for (const double count : counts) {
      const double period = alternans_period(lab, count, lasting);
      holds = holds && (period > 0) == (paper.text == "alternans");
      found.push_back(period > 0 ? "N = " + shown(count) + " at " + shown(period) + " ms"
                                 : "none at N = " + shown(count));
    }
    return fact(holds, join(found, ", "));
  });
}

Finding alternans_onset(Lab& lab, const TableCell& paper) {
  return seen_and_lasting([&](bool lasting) {
    for (const double count : paced_counts)
      if (const double period = alternans_period(lab, count, lasting); period > 0)
        return fact(count == paper.number, "N = " + shown(count) + " at " + shown(period) + " ms");
    return fact(false, "none");
  });
}

Finding restitution_ends(Lab& lab, const TableCell& /*paper*/) {
  std::size_t losing = 0;
  for (const double count : paced_counts)
    losing += rhythm(paced(lab, pacing_periods().front(), count)) == Rhythm::lost_beats;
  return fact(losing == paced_counts.size(),
              shown(losing) + " of " + shown(paced_counts.size()) + " counts lose beats");
}

Finding triangulation_short(Lab& lab, const TableCell& /*paper*/) {
  return worst_of("N =", small_counts, [&](double count) {
    const double slow = paced(lab, 1000, count).number(0, "triangulation");
    for (const double period : pacing_periods())
      if (const Table run = paced(lab, period, count); rhythm(run) == Rhythm::steady)
        return fact(run.number(0, "triangulation") > slow, shown(run.number(0, "triangulation")) +
                                                               " at " + shown(period) + " ms and " +
                                                               shown(slow) + " at 1000 ms");
    return fact(false, "no steady rhythm");
  });
}

Finding triangulation_long(Lab& lab, const TableCell& /*paper*/) {
  return worst_of("N =", small_counts, [&](double count) {
    Numbers values;
    for (const double period : {1000, 900, 800})
      values.push_back(paced(lab, period, count).number(0, "triangulation"));
    return constancy(values);
  });
}

/// On each restitution curve, over the periods at which every beat is alike.
Check period_trend(const char* column) {
  return [=](Lab& lab, const TableCell& paper) {
    return worst_of("N =", paced_counts, [&](double count) {
      Numbers values;
      for (const double period : pacing_periods())
        if (const Table run = paced(lab, period, count); rhythm(run) == Rhythm::steady)
          values.push_back(run.number(0, column));
      return trend_if_any(values, paper, " ms");
    });
  };
}

}  // namespace

Checks pacing_checks() {
  using Paper = const TableCell&;
  Checks c;
  c["restitution-apd30"] = period_trend("apd30_ms");
  c["restitution-apd90"] = period_trend("apd90_ms");
  c["alternans-7-to-9"] = [](Lab& lab, Paper paper) { return alternans_at(lab, {7, 8, 9}, paper); };
  c["alternans-onset"] = alternans_onset;
  c["alternans-not-10"] = [](Lab& lab, Paper paper) {
    const bool follows = rhythm(paced(lab, 1000, 10)) != Rhythm::lost_beats;
    return follows ? alternans_at(lab, {10}, paper) : fact(false, "N = 10 cannot be paced");
  };
  c["restitution-ends"] = restitution_ends;
  c["triangulation-short"] = triangulation_short;
  c["triangulation-long"] = triangulation_long;
  return c;
}

}  // namespace fibrowave::paper
