// The paced cable of Fig. 4g-i, its rhythms, and whether its alternans last.
#pragma once

#include "paper/experiments.hpp"

namespace fibrowave::paper {

/// The periods of the restitution experiment, in ms.
Numbers pacing_periods();
/// The last beat of the paper's 5000 ms of pacing, as one row of summary.csv.
Table paced(Lab& lab, double period, double count);

/// Two beats are alike if their APD90 differ by less than this, in ms.
constexpr double least_alternans_ms = 5;

/// Alternans: every beat crossed the cable, and the last two are not alike.
enum class Rhythm { steady, alternans, lost_beats };
Rhythm rhythm(const Table& summary);

/// From beats.csv, the first of four beats in a row that are each like the one before. NaN if the
/// table ends, or a beat is lost, before that.
double settling_beat(const Table& beats);
/// The same for a cable that is paced for up to 100 beats. NaN means that its alternans last.
double settling_beat(Lab& lab, double period, double count);

constexpr const char *steady_rhythm = "every beat alike", *transient_rhythm = "transient alternans",
                     *lasting_rhythm = "lasting alternans", *lost_rhythm = "beats lost";
/// `paced` for every period and count, with the period first and one of those names last.
Table restitution(Lab& lab);

}  // namespace fibrowave::paper
