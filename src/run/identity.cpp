#include "run/identity.hpp"

#include "fibrowave/error.hpp"
#include "formats/text.hpp"
#include "platform/files.hpp"
#include "settings/plan.hpp"

namespace fibrowave {

std::string identity_at(const std::string& path, const std::string& resolved) {
  if (!path_exists(path)) return resolved;
  try {
    std::string stored = read_file(path);
    if (stored == resolved || !starts_with(stored, "# Every setting, resolved.")) return resolved;
    for (const std::string& line : split(resolved, '\n'))
      if (starts_with(line, "# SHA-256 ") && stored.find(line) == std::string::npos)
        return resolved;
    if (read_plan({path}, {}).ini() == resolved) return stored;
  } catch (const InputError&) {  // what cannot be read does not mean the same
  }
  return resolved;
}

}  // namespace fibrowave
