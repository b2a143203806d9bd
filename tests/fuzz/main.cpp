// libFuzzer's entry. The variable FUZZ_TARGET names the target; without it, the names are listed.
#include <cstdint>
#include <cstdio>

#include "fibrowave/error.hpp"
#include "fuzz/target.hpp"

namespace fibrowave::fuzz {
namespace {

void try_chosen_target(std::string_view bytes) {
  static const Targets parsers = parser_targets(), runs = [] {
    Targets all = run_targets();
    all.merge(stored_targets());
    return all;
  }();
  static const char* const chosen = std::getenv("FUZZ_TARGET");
  if (!chosen) {
    for (const Targets& targets : {parsers, runs})
      for (const auto& target : targets) std::puts(target.first.c_str());
    std::fflush(stdout);
    std::_Exit(0);
  }
  static const bool is_run = runs.count(chosen) != 0;
  static const auto target = (is_run ? runs : parsers).at(chosen);
  try {
    target(bytes);
  } catch (const InputError&) {
    return;
  } catch (const RunError&) {
    if (!is_run) throw;
  }
}

}  // namespace
}  // namespace fibrowave::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fibrowave::fuzz::try_chosen_target({reinterpret_cast<const char*>(data), size});
  return 0;
}
