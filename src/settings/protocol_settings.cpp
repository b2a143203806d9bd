#include "settings/protocol_settings.hpp"

namespace fibrowave {
namespace {

const Choices<Until> until_choices = {
    {"rest", Until::rest}, {"peaks", Until::peaks}, {"outcome", Until::outcome}};

}  // namespace

// clang-format off
void add_protocol_keys(SettingList& t) {
  t.optional("time.duration_ms", "auto", 0, 1e9, "end of the run; auto follows time.until");
  t.choice("time.until", until_choices, "auto ends when every beat has ended, once the peaks are measured, or once the wave has arrived or died");
  t.number("measure.activation_mV", Protocol{}.activation_mV, -100, 50, "a node activates when it rises through this");
}
// clang-format on

Protocol protocol_of(const Settings& settings) {
  Protocol protocol;
  protocol.duration_ms = settings.number("time.duration_ms");
  if (std::isnan(protocol.duration_ms) && settings.flag("solver.shortcuts"))
    protocol.until = settings.choice("time.until", until_choices);
  protocol.activation_mV = settings.number("measure.activation_mV");
  return protocol;
}

}  // namespace fibrowave
