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

/// The full names of the quantities to record.
std::vector<std::string> recorded_names(const Outputs& outputs, const Solver& solver) {
  const Problem& problem = solver.problem();
  const bool coupled = solver.medium().has_fibroblasts();
  std::vector<std::string> words = outputs.listed, names;
  if (outputs.selection == Outputs::Selection::usual)
    words = split(coupled ? "V fib_V Ca_i" : "V Ca_i", ' ');
  if (outputs.selection == Outputs::Selection::all) {
    words = quantity_names(problem);
    words.resize(problem.myocyte->variables().size() +
                 (coupled ? problem.fibroblast->variables().size() : 0));
  }
  try {
    for (const std::string& word : words) names.push_back(Quantity(solver, word).name());
  } catch (const InputError& error) {
    throw InputError(std::string("output.variables: ") + error.what());
  }
  for (const std::string& name : names)
    if (std::count(names.begin(), names.end(), name) > 1)
      throw InputError("output.variables names " + name + " twice");
  return names;
}

std::string frame_name(std::int64_t frame) {
  const std::string digits = std::to_string(frame);
  return "fields/" + std::string(6 - std::min<std::size_t>(6, digits.size()), '0') + digits +
         ".vti";
}

}  // namespace

Recorder::Recorder(const Outputs& outputs, const Experiment& experiment, double end_ms)
    : solver_(experiment.solver()),
      probes_(completed(outputs.probes_mm, solver_.grid().position(solver_.grid().centre()))),
      sampler_(solver_, recorded_names(outputs, solver_), probes_, outputs.interval_ms, end_ms),
      midline_steps_(outputs.midline_steps),
      frame_steps_(outputs.field_steps) {
  const Grid& grid = solver_.grid();
  const auto limit = [&](const std::string& key, double interval_ms, double each, double most,
                         const char* things) {
    if (interval_ms == 0) return;
    const double count = each * std::floor(experiment.expected_end_ms() / interval_ms + 1);
    if (count > most)
      throw InputError(key + " = " + format_number(interval_ms) + " asks for about " +
                       format_number(count) + things + "; the limit is " + format_number(most));
  };
  const double dt = solver_.problem().dt_ms;
  limit("output.interval_ms", outputs.interval_ms, 1, most_csv_rows, " rows");
  limit("output.midline_interval_ms", from_steps(midline_steps_, dt), grid.n[0], most_csv_rows,
        " rows");
  limit("output.field_interval_ms", from_steps(frame_steps_, dt), 1, most_frames, " frames");
  // A frame holds the whole grid, however far it is folded: as numbers, as bytes and as text.
  if (frame_steps_ > 0)
    require_memory(40.0 * grid.size() * sampler_.quantities().size(),
                   "a frame of " + format_number(grid.size()) + " nodes");
}

void Recorder::open(const OutputFolder& folder) {
  folder_ = &folder;
  const auto start = [&](Stream& stream, const std::vector<std::string>& columns) {
    stream.file = stream.saved.length > 0 ? folder.resume(stream.name, stream.saved)
                                          : folder.stream(stream.name);
    if (stream.saved.length == 0) stream.file->append(csv_header(columns));
  };
  start(traces_, sampler_.columns());
  std::vector<std::string> columns = {"t_ms", "x_mm"};
  for (const Quantity& quantity : sampler_.quantities()) columns.push_back(quantity.name());
  if (midline_steps_ > 0) start(midline_, columns);
}

void Recorder::observe() {
  sampler_.observe([this](const SampledRow& row) { traces_.file->append(csv_numbers(row)); });
  if (midline_steps_ > 0 && solver_.steps() % midline_steps_ == 0) write_midline();
  if (frame_steps_ > 0 && solver_.steps() % frame_steps_ == 0) write_frame();
}

void Recorder::write_midline() {
  Index at = solver_.grid().centre();
  for (at[0] = 0; at[0] < solver_.grid().n[0]; ++at[0]) {
    std::vector<double> row = {solver_.time_ms(), solver_.grid().along(0, at[0])};
    for (const Quantity& quantity : sampler_.quantities()) row.push_back(quantity.at(at));
    midline_.file->append(csv_numbers(row));
  }
}

void Recorder::write_frame() {
  std::vector<VtkArray> arrays;
  for (const Quantity& quantity : sampler_.quantities())
    arrays.push_back({quantity.name(), quantity.field()});
  folder_->write(frame_name(solver_.steps() / frame_steps_),
                 vti_text(solver_.grid().n, solver_.grid().step, arrays));
}

void Recorder::finish() {
  for (Stream* stream : {&traces_, &midline_})
    if (stream->file) stream->file->finish();
  if (frame_steps_ == 0) return;
  std::vector<VtkFrame> frames;
  for (std::int64_t k = 0; k * frame_steps_ <= solver_.steps(); ++k)
    frames.push_back({from_steps(k * frame_steps_, solver_.problem().dt_ms), frame_name(k)});
  folder_->write("fields.pvd", pvd_text(frames));
}

void Recorder::exchange(Archive& archive) {
  sampler_.exchange(archive);
  for (Stream* stream : {&traces_, &midline_}) {
    if (stream->file) stream->saved = stream->file->position();
    stream->saved.hash.resize(64, '0');
    archive(stream->saved.length);
    for (char& digit : stream->saved.hash) archive(digit);
  }
}

}  // namespace fibrowave
