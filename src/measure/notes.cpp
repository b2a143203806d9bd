// What a reader of the summary must be told: why a value is missing, or what it was taken from.
// A wave that dies is a result, and explains the values that it leaves out.
#include "measure/beats.hpp"
#include "numerics/brief.hpp"

namespace fibrowave {
namespace {

std::string heading_text(const Heading& heading) {
  return (heading.backward ? "towards smaller " : "towards larger ") +
         std::string(1, "xyz"[heading.axis]);
}

std::string whole_ms(double time) { return brief(std::round(time)) + " ms"; }

}  // namespace

void BeatTracker::add_course_notes(std::vector<std::string>& notes) const {
  const Course& course = courses_[beats_[size() - 1].course];
  if (solver_.grid().size() == 1) return;
  const auto last = static_cast<Wave>(size());
  if (last > 1 && outcome(last) == 0 && beats_[last - 2].course != beats_[last - 1].course &&
      outcome(last - 1) == 0 && waves_.fired(last - 1) &&
      waves_.idle_ms(last - 1) <
          (solver_.steps() - waves_.onset_step(last)) * solver_.problem().dt_ms)
    notes.emplace_back(
        "the last two waves came from different stimuli and were under way together, so they may "
        "have ended by meeting, and not by a block");
  if (!course.open && !course.headings.empty()) {
    notes.emplace_back("no conducting path leads from the stimulus to the far side of the tissue");
  } else if (course.covers_all) {
    notes.emplace_back(
        "the stimulus covers all the tissue, so no wave travels: reach and speed are nan, and "
        "propagated says whether the tissue fired");
  } else if (course.headings.empty()) {
    notes.emplace_back(
        "the stimulus touches every side of the tissue, so the wave has no direction: propagated, "
        "reach and speed are nan; activated_share says how much it reached");
  } else if (course.headings.size() > 1) {
    std::string ways;
    for (const Heading& way : course.headings)
      ways += (ways.empty() ? "" : " as ") + heading_text(way);
    notes.push_back(
        "the tissue extends as far from the stimulus " + ways +
        ", so the wave has no single direction: its speed is nan, and it has propagated "
        "if it reached any of those sides");
  } else if (!course.has_speed()) {
    notes.push_back("the speed is nan, because the stimulus reaches past 40% of the way " +
                    heading_text(course.headings[0]) + ", where the timing would start");
  } else if (course.narrow) {
    notes.push_back(
        "the stimulus does not span the tissue, so the front is curved; the speed is that of its "
        "leading point " +
        heading_text(course.headings[0]) + ", not that of a plane wave");
  }
}

void BeatTracker::add_site_notes(std::vector<std::string>& notes) const {
  const auto last = static_cast<Wave>(size());
  const Beat& beat = beats_[last - 1];
  const ActionPotential& shape = beat.shape;
  if (site_held_)
    notes.emplace_back("a clamp holds the measuring site, so its peaks and APDs are nan");
  else if (shape.abandoned())
    notes.emplace_back(
        "the measuring site fired again before it had repolarised, so the last beat lacks an APD");
  else if (shape.under_way() && cut_off_)
    notes.emplace_back("the measuring site had not repolarised, so the last beat lacks an APD");
  else if (!shape.begun() && outcome(last) != 0 && !cut_off_ && !migrated_)
    notes.emplace_back(
        "the last wave did not activate the measuring site, so its peaks and APDs are nan");
  if (last > 1 && beats_[last - 2].shape.abandoned() && !std::isnan(shape.apd90()))
    notes.emplace_back(
        "alternans_ms is nan, because the last beat came before the previous one had repolarised");
}

std::vector<std::string> BeatTracker::notes() const {
  std::vector<std::string> notes;
  const auto last = static_cast<Wave>(size());
  const Grid& grid = solver_.grid();
  if (const auto doubt = solver_.doubt()) notes.push_back(*doubt);
  if (cut_off_)
    notes.push_back("the run was cut off at " + brief(solver_.time_ms()) + " ms, " +
                    (last > waves_.begun() ? "before its last stimulus"
                     : !decided()          ? "before every wave had arrived or died"
                     : !spread()           ? "while a wave was still spreading"
                                           : "before the tissue had come to rest"));
  if (reentry())
    notes.push_back("a wave re-entered tissue that it had already activated, by " +
                    whole_ms(first_reentry_ms_) +
                    "; the other biomarkers describe only its first passage");
  if (waves_.spontaneous() > 0)
    notes.push_back("the tissue activated without a stimulus, first at " +
                    whole_ms(waves_.first_spontaneous_ms()) + "; no beat is credited with that");
  if (steady())
    notes.push_back("pacing reached a steady state after " + brief(last) + " beats");
  else if (!std::isnan(protocol_.steady_tolerance))
    notes.push_back("pacing did not reach a steady state" +
                    (std::isnan(steady_state_.change())
                         ? std::string()
                         : ": a variable still changed by " +
                               brief(from_steps(steady_state_.change(), 1)) +
                               " of its value from one beat to the next"));
  if (migrated_)
    notes.emplace_back(
        "release 1.0.0 began this run and measured less, so what its checkpoint does not show is "
        "nan; start the run again to get every value");

  bool moved = false;
  for (std::size_t a = 0; a < 3; ++a)
    moved = moved || std::fabs(2.0 * site_.node[a] + 1 - grid.n[a]) > 1;
  if (const Point at = grid.position(site_.node); moved)
    notes.push_back(
        "the middle is a hole, or is insulated from the stimulus, so the measuring site and the "
        "midline have moved to x = " +
        brief(at[0]) + ", y = " + brief(at[1]) + ", z = " + brief(at[2]) + " mm");

  if (last == 0 || last > waves_.begun()) return notes;
  if (all_held(last)) {
    notes.emplace_back(
        "a clamp holds the potential, so there is no action potential to measure; traces.csv has "
        "the result");
  } else if (waves_.fired(last)) {
    add_course_notes(notes);
    add_site_notes(notes);
  } else if (beats_[last - 1].activated > 0 && waves_.ended(last)) {
    notes.emplace_back(
        "the last pulse raised V past measure.activation_mV, but the membrane did not fire by its "
        "own currents, so this is no beat");
  }
  return notes;
}

}  // namespace fibrowave
