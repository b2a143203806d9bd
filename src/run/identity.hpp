// Telling that a folder's settings file, which an earlier release may have written, means the same
// as the present settings.
#pragma once

#include <string>

namespace fibrowave {

/// `resolved` is Settings::ini or Plan::ini. Returns the text of the file at `path` if fibrowave
/// resolved it, its maps are as they were, and it resolves to `resolved` today. Otherwise returns
/// `resolved`. A folder keeps its identity in this way, although later releases have more keys.
std::string identity_at(const std::string& path, const std::string& resolved);

}  // namespace fibrowave
