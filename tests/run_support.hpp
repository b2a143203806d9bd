// Runs into scratch folders.
#pragma once

#include "run/run.hpp"
#include "settings/plan.hpp"
#include "simulate.hpp"

namespace fibrowave {

/// A sheet of 11 x 5 nodes, on which a wave has crossed before the run ends.
inline const std::string tiny_sheet =
    "tissue.length_mm=1 tissue.width_mm=0.4 stimulus.extent_mm=0.5 stimulus.amplitude_pA=-6000 "
    "time.relax_ms=1 time.duration_ms=5 time.dt_ms=0.02 ";

/// A line for each result, with its hash; the settings and the copies of maps are left out.
inline std::string result_hashes(const std::string& folder) {
  std::string lines;
  for (const std::string& line : split(read_file(join_path(folder, "SHA256SUMS")), '\n'))
    if (!ends_with(line, ".ini") && !contains(line, "_map.")) lines += line + "\n";
  return lines;
}

inline std::string hashes_of_run(const Settings& settings, const RunOptions& options = {}) {
  const ScratchFolder out;
  run_to_folder(settings, out.path(), options);
  return result_hashes(out.path());
}

inline RunOptions resuming_until(double pause_at_ms = infinity) {
  RunOptions options;
  options.resume = true;
  options.pause_at_ms = pause_at_ms;
  return options;
}

/// `fibrowave run LINE`, from inside a folder. A later key=value replaces an earlier one.
inline ProgramResult run_in(const ScratchFolder& folder, const std::string& line) {
  std::vector<std::string> words;
  for (const std::string& word : words_in("run " + line)) {
    const std::string key = word.substr(0, word.find('=') + 1);  // empty if it is no assignment
    const auto replaced = [&](const std::string& old) { return starts_with(old, key); };
    if (!key.empty())
      words.erase(std::remove_if(words.begin(), words.end(), replaced), words.end());
    words.push_back(word);
  }
  return run_program(words, folder.path());
}

}  // namespace fibrowave
