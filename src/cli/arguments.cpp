#include "cli/arguments.hpp"

#include <algorithm>
#include <cmath>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "platform/process.hpp"

namespace fibrowave {

const std::string& Arguments::required(const std::string& option) const {
  if (!has(option)) throw InputError(option + " is required; see --help");
  return options.at(option);
}

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  const auto offers = [&](const std::string& option) {
    return std::count(command.options.begin(), command.options.end(), option) != 0;
  };
  Arguments result;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    const std::size_t equals = word.find('=');
    if (word.rfind('-', 0) != 0) {
      // A path may hold '=' too, but then a folder separator comes first.
      const bool assigns = equals != std::string::npos && equals < word.find_first_of("/\\");
      (assigns ? result.assignments : result.words).push_back(word);
      continue;
    }
    const std::string option = word.substr(0, equals);
    std::string value;
    if (offers(option + "=")) {
      if (equals != std::string::npos)
        value = word.substr(equals + 1);
      else if (i + 1 < words.size() && words[i + 1].rfind("--", 0) != 0)
        value = words[++i];
      if (value.empty()) throw InputError(option + " needs a value");
    } else if (!offers(word)) {
      if (command.lists_settings && option.find('.') != std::string::npos)
        throw InputError("unknown option " + option + "; a setting is key=value, without dashes");
      throw InputError("unknown option " + word + "; see fibrowave " + command.name + " --help");
    }
    if (!result.options.emplace(option, value).second) throw InputError(option + " is given twice");
  }
  return result;
}

Machine machine_of(const Arguments& arguments) {
  Machine machine{usable_cores()};
  if (arguments.has("--threads")) {
    const double threads = require_number(arguments.required("--threads"), "--threads");
    if (threads < 1 || threads > 4096 || threads != std::floor(threads))
      throw InputError("--threads must be a whole number from 1 to 4096");
    machine.threads = static_cast<std::size_t>(threads);
  }
  if (!arguments.has("--isa")) return machine;
  for (const Isa isa : {Isa::baseline, Isa::avx2, Isa::avx512})
    if (arguments.required("--isa") == isa_name(isa) && isa <= machine.isa)
      return {machine.threads, isa};
  throw InputError(std::string("--isa must be baseline, avx2 or avx512, and here at most ") +
                   isa_name(machine.isa));
}

}  // namespace fibrowave
