#include "tuned/long_steps.hpp"

namespace fibrowave {
namespace {

/// An error is a share of the variable's size plus this, so that a variable may pass through zero.
/// The built-in models give a unit to every variable that is not a fraction between 0 and 1.
double least_size(const std::string& name, bool built_in) {
  if (built_in && name == "V_mV") return 10;
  return built_in && name.find("_mM") == std::string::npos ? 0.05 : 1e-5;
}

}  // namespace

LongSteps::LongSteps(const Scheme& scheme, Blocks& blocks, NodeVector slopes)
    : scheme_(scheme),
      blocks_(blocks),
      level_(blocks.size()),
      calm_(blocks.size()),
      slopes_(std::move(slopes)) {
  while (first_quiet_ < scheme.levels.size() && !scheme.levels[first_quiet_].quiet) ++first_quiet_;
  for (std::size_t c = 0; c < 2; ++c) {
    const BlockModel& model = *scheme.membrane.cell(c).model;
    const bool built_in =
        BlockModel::cast(c == 0 ? scheme.problem.myocyte : scheme.problem.fibroblast) != nullptr;
    for (std::size_t i = 0; i < model.ungated(); ++i)
      least_sizes_.push_back(least_size(model.variables()[i].name, built_in));
  }
}

bool LongSteps::begin_review(std::int64_t n, const Stimulation& stimulation) {
  const std::vector<Scheme::Level>& levels = scheme_.levels;
  reviewed_step_ = n;
  ending_ = highest_[0] = highest_[1] = 0;
  while (ending_ + 1 < levels.size() && n % levels[ending_ + 1].steps == 0) {
    const Scheme::Level& level = levels[++ending_];
    // A pulse can wake any neighbour in less than a quiet step.
    const bool pulse_due = stimulation.due_before(n + level.steps);
    if (!pulse_due || !level.quiet) highest_[0] = ending_;
    if (!pulse_due) highest_[1] = ending_;
  }
  promoting_ = ending_ >= first_quiet_;
  return ending_ > 0;
}

std::int64_t LongSteps::stride(std::int64_t n) const {
  // Observers, which start at t = 0, need V more often than resting tissue does.
  std::size_t lowest = n < 0 ? ending_ : std::min(ending_, first_quiet_);
  for (std::size_t b = 0; b < level_.size() && lowest > 0; ++b)
    lowest = level_[b] < first_quiet_ && !calm_[b] ? 0 : std::min<std::size_t>(lowest, level_[b]);
  return scheme_.levels[lowest].steps;
}

FIBROWAVE_INLINE bool LongSteps::try_step(std::size_t b, const Scheme::Level& level, const Lanes& V,
                                          const Lanes& total_slope, Lanes* scratch) {
  Block block = blocks_.view(b);
  Lanes *y = block.y, *slope = block.slope;
  if (!all_within(total_slope, level.slope) || !all_within(*slope, 2 * level.slope)) return false;

  const double h = level.steps * scheme_.problem.dt_ms;
  Lanes *old_y = scratch, *old_slope = old_y + blocks_.slope_row;
  for (std::size_t row = 0; row < blocks_.count_row; ++row) copy_lanes(y[row].at, old_y[row].at);
  copy_lanes(V.at, y->at);
  copy_lanes(total_slope.at, slope->at);  // Diffusion, too, moves V towards the midpoint.
  if (b + 1 < blocks_.size() && level.quiet)
    block.next = blocks_[b + 1], block.next_rows = blocks_.stimulus_row;
  level.stepper->step(block, scratch + blocks_.count_row);
  Blocks::pad(*y, block.width);
  Blocks::pad(*slope, block.width);

  // The change of a slope, times h, estimates the error of the step.
  std::uint64_t excess = 0;
  bool in_range = all_within(*slope, 2 * level.slope);
  for (std::size_t c = 0; c < Membrane::cells(block); ++c) {
    const Membrane::Cell& cell = scheme_.membrane.cell(c);
    Blocks::pad(y[cell.y], block.width);  // Kernels skip the padding, which would drift otherwise.
    in_range = in_range && all_within(y[cell.y], largest_quiet_potential - 2);
    for (std::size_t i = 0, s = cell.slope; i < cell.model->ungated(); ++i, ++s)
      for (std::size_t l = 0; l < block_lanes; ++l)
        excess |= to_bits(level.error * (std::fabs(old_y[cell.y + i][l]) + least_sizes_[s])) -
                  to_bits(std::fabs(h * (slope[s][l] - old_slope[s][l])));
  }
  if (excess >> 63 != 0 || !in_range) {
    for (std::size_t row = 0; row < blocks_.count_row; ++row) copy_lanes(old_y[row].at, y[row].at);
    return false;
  }
  blocks_.store(*slope, b, slopes_.data());
  // V lives on outside the block. Its row keeps the midpoint, for `interpolate`.
  FIBROWAVE_INDEPENDENT
  for (std::size_t l = 0; l < block_lanes; ++l) (*y)[l] = V[l] + h / 2 * total_slope[l];
  return true;
}

void LongSteps::renew(std::size_t b, const Motion& motion, bool stimulated, Lanes* scratch) {
  vectorised(scheme_.machine.isa, [this, b, &motion, stimulated, scratch] {
    const double *now = motion.V.data(), *before = motion.V_before.data(),
                 rate = 1 / motion.apart_ms;
    Lanes V, total_slope;
    blocks_.each_lane(b, [&](std::size_t l, std::size_t node) {
      total_slope[l] = (now[node] - before[node]) * rate;
    });
    Blocks::pad(total_slope, blocks_.view(b).width);
    const double quiet_slope = scheme_.levels[first_quiet_].slope;
    const bool calm = all_within(total_slope, quiet_slope);
    if (level_[b] > ending_) {
      if (calm) return;
      wake(b, motion.V);
    }
    blocks_.load(motion.V_ahead.data(), b, V);
    std::size_t level =
        std::min<std::size_t>(level_[b] + (promoting_ ? 1 : 0), highest_[stimulated ? 1 : 0]);
    while (level > 0 && !try_step(b, scheme_.levels[level], V, total_slope, scratch)) --level;
    level_[b] = static_cast<unsigned char>(level);
    calm_[b] = calm && all_within(blocks_[b][blocks_.slope_row], 2 * quiet_slope);
  });
}

void LongSteps::exchange(Archive& archive) {
  for (std::size_t node = 0; node < blocks_.nodes(); ++node) {
    const std::size_t b = blocks_.block_of(node);
    archive(level_[b], calm_[b]);
    Archive::require(level_[b] < scheme_.levels.size());
    slopes_[node] = blocks_.at(blocks_.slope_row, node);
  }
}

void LongSteps::restore_format_1(Archive& archive, std::int64_t n) {
  std::vector<double> V_reviewed(blocks_.nodes()), quiet(blocks_.nodes());
  archive(V_reviewed, quiet);
  for (std::size_t node = 0; node < quiet.size(); ++node) {
    if (quiet[node] == 0) continue;
    Archive::require(first_quiet_ < scheme_.levels.size());
    rewind(node, scheme_.levels[first_quiet_].steps, n, blocks_.at(0, node));
  }
  blocks_.pad_all();
}

}  // namespace fibrowave
