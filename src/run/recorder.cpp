#include "run/recorder.hpp"

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/table.hpp"
#include "formats/text.hpp"
#include "formats/vtk.hpp"
#include "platform/process.hpp"

namespace fibrowave {
namespace {

constexpr double most_csv_rows = 2e8, most_frames = 1e5;

std::vector<std::string> words_of(const std::string& text, char separator) {
  std::vector<std::string> words;
  for (const std::string& part : split(text, separator))
    if (!trim(part).empty()) words.push_back(trim(part));
  return words;
}

/// A name may leave out its unit. Letter case matters only where it must: CRN98 has V and v.
std::size_t variable_named(const std::string& word, const std::vector<std::string>& names) {
  for (const bool exact : {true, false})
    for (std::size_t i = 0; i < names.size(); ++i)
      for (const std::string& name : {word, word + "_mV", word + "_mM"})
        if (exact ? name == names[i] : lower(name) == lower(names[i])) return i;
  throw InputError("output.variables: the cells have no " + in_quotes(word) + "; they have " +
                   join(names, " "));
}

std::int64_t whole_steps(const Settings& settings, const std::string& key, double dt) {
  if (std::isnan(settings.number(key))) return 0;
  const double steps = in_steps(settings.number(key), dt);
  if (steps < 1 || steps != std::round(steps))
    throw InputError(key + " = " + settings.text(key) +
                     " is not a whole number of steps of time.dt_ms = " + format_number(dt));
  return static_cast<std::int64_t>(steps);
}

std::string frame_name(std::int64_t frame) {
  const std::string digits = std::to_string(frame);
  return "fields/" + std::string(6 - std::min<std::size_t>(6, digits.size()), '0') + digits +
         ".vti";
}

}  // namespace

std::vector<Point> probes_of(const Settings& settings, const Grid& grid) {
  const std::string& text = settings.text("output.probes_mm");
  std::vector<Point> probes;
  const bool bracketed = text.find('(') != std::string::npos;
  for (std::string word : words_of(replace_all(text, "(", ""), bracketed ? ')' : ' ')) {
    const std::string what = "output.probes_mm: the point " + in_quotes(word);
    if (bracketed && word[0] == ',') word.erase(0, 1);
    const std::vector<std::string> parts = split(word, ',');
    if (parts.size() > 3) throw InputError(what + " has more than three coordinates");
    Point at = grid.position(grid.centre());  // which also fills in what is left out
    for (std::size_t a = 0; a < parts.size() && lower(word) != "centre"; ++a)
      at[a] = require_number(parts[a], what);
    if (!grid.holds(at)) throw InputError(what + " lies outside the tissue");
    probes.push_back(at);
  }
  if (probes.empty()) throw InputError("output.probes_mm names no point");
  return probes;
}

Recorder::Recorder(const Settings& settings, const Solver& solver, double expected_ms)
    : solver_(solver),
      probes_(probes_of(settings, solver.grid())),
      interval_ms_(settings.number("output.interval_ms")),
      end_ms_(settings.number("time.duration_ms")),
      midline_steps_(whole_steps(settings, "output.midline_interval_ms", solver.problem().dt_ms)),
      frame_steps_(whole_steps(settings, "output.field_interval_ms", solver.problem().dt_ms)) {
  std::vector<std::string> all;
  for (const CellModel::Variable& variable : solver.variables()) all.push_back(variable.name);
  const bool coupled = solver.medium().has_fibroblasts();
  std::string wanted = settings.text("output.variables");
  if (wanted == "auto") wanted = coupled ? "V fib_V Ca_i" : "V Ca_i";
  if (lower(wanted) == "all")
    wanted =
        join({all.begin(),
              coupled ? all.end() : all.begin() + solver.problem().myocyte->variables().size()},
             " ");
  for (const std::string& word : words_of(replace_all(wanted, ",", " "), ' ')) {
    const std::size_t variable = variable_named(word, all);
    if (std::count(variables_.begin(), variables_.end(), variable) != 0)
      throw InputError("output.variables names " + all[variable] + " twice");
    variables_.push_back(variable);
    names_.push_back(all[variable]);
  }
  if (variables_.empty()) throw InputError("output.variables names no variable");
  before_ = now_ = std::vector<double>(probes_.size() * variables_.size());

  const auto limit = [&](const std::string& key, double each, double most, const char* things) {
    if (const double count = each * std::floor(expected_ms / settings.number(key) + 1);
        count > most)
      throw InputError(key + " = " + settings.text(key) + " asks for about " +
                       format_number(count) + things + "; the limit is " + format_number(most));
  };
  limit("output.interval_ms", 1, most_csv_rows, " rows");
  limit("output.midline_interval_ms", solver.grid().n[0], most_csv_rows, " rows");
  limit("output.field_interval_ms", 1, most_frames, " frames");
  // A frame holds the whole grid, however far it is folded: as numbers, as bytes and as text.
  if (frame_steps_ > 0)
    require_memory(40.0 * solver.grid().size() * variables_.size(),
                   "a frame of " + format_number(solver.grid().size()) + " nodes");
}

void Recorder::open(const OutputFolder& folder) {
  folder_ = &folder;
  const auto start = [&](Stream& stream, const std::vector<std::string>& columns) {
    stream.file = stream.saved.length > 0 ? folder.resume(stream.name, stream.saved)
                                          : folder.stream(stream.name);
    if (stream.saved.length == 0) stream.file->append(csv_header(columns));
  };
  std::vector<std::string> columns = {"t_ms"};
  for (std::size_t p = 1; p <= probes_.size(); ++p)
    for (const std::string& name : names_) columns.push_back("p" + std::to_string(p) + "_" + name);
  start(traces_, columns);
  columns = {"t_ms", "x_mm"};
  columns.insert(columns.end(), names_.begin(), names_.end());
  if (midline_steps_ > 0) start(midline_, columns);
}

void Recorder::observe() {
  write_traces();
  if (midline_steps_ > 0 && solver_.steps() % midline_steps_ == 0) write_midline();
  if (frame_steps_ > 0 && solver_.steps() % frame_steps_ == 0) write_frame();
}

// Rows fall on exact multiples of the interval, and are interpolated between steps if need be.
void Recorder::write_traces() {
  const auto steps_ahead = [&] {
    return in_steps(rows_ * interval_ms_, solver_.problem().dt_ms) - solver_.steps();
  };
  if (steps_ahead() >= 1) return;
  before_.swap(now_);
  for (std::size_t i = 0; i < now_.size(); ++i)
    now_[i] = solver_.value(variables_[i % variables_.size()],
                            solver_.grid().nearest(probes_[i / variables_.size()]));
  for (; steps_ahead() <= 0 && !(from_steps(rows_, interval_ms_) > end_ms_); ++rows_) {
    std::vector<double> row = {from_steps(rows_, interval_ms_)};
    for (std::size_t i = 0; i < now_.size(); ++i)
      row.push_back(now_[i] + steps_ahead() * (now_[i] - before_[i]));
    traces_.file->append(csv_numbers(row));
  }
}

void Recorder::write_midline() {
  Index at = solver_.grid().centre();
  for (at[0] = 0; at[0] < solver_.grid().n[0]; ++at[0]) {
    std::vector<double> row = {solver_.time_ms(), solver_.grid().along(0, at[0])};
    for (const std::size_t variable : variables_) row.push_back(solver_.value(variable, at));
    midline_.file->append(csv_numbers(row));
  }
}

void Recorder::write_frame() {
  std::vector<VtkArray> arrays;
  for (std::size_t k = 0; k < variables_.size(); ++k)
    arrays.push_back({names_[k], solver_.field(variables_[k])});
  folder_->write(frame_name(frames_++), vti_text(solver_.grid().n, solver_.grid().step, arrays));
}

void Recorder::finish() {
  for (Stream* stream : {&traces_, &midline_})
    if (stream->file) stream->file->finish();
  std::vector<VtkFrame> frames;
  for (std::int64_t k = 0; k < frames_; ++k)
    frames.push_back({from_steps(k * frame_steps_, solver_.problem().dt_ms), frame_name(k)});
  if (frames_ > 0) folder_->write("fields.pvd", pvd_text(frames));
}

void Recorder::exchange(Archive& archive) {
  archive(rows_, frames_, before_, now_);
  const double steps = std::max<double>(solver_.steps(), 0);
  Archive::require(in_steps(rows_ * interval_ms_, solver_.problem().dt_ms) >= steps &&
                   frames_ <= steps + 1);
  for (Stream* stream : {&traces_, &midline_}) {
    if (stream->file) stream->saved = stream->file->position();
    stream->saved.hash.resize(64, '0');
    archive(stream->saved.length);
    for (char& digit : stream->saved.hash) archive(digit);
  }
}

}  // namespace fibrowave
