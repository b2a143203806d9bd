// A fuzz target is a function of the bytes. It may refuse them with an InputError. Any other
// exception, a sanitizer's report, a run that does not end or a broken promise is a bug.
#pragma once

#include <cstdlib>
#include <map>
#include <string>
#include <string_view>

namespace fibrowave::fuzz {

using Targets = std::map<std::string, void (*)(std::string_view bytes)>;

Targets parser_targets();
/// These may also answer with a RunError.
Targets run_targets();
Targets stored_targets();

inline void promise(bool kept) {
  if (!kept) std::abort();
}

}  // namespace fibrowave::fuzz
