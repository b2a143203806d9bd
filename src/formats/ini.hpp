// The syntax of settings files. What the keys mean is not known here.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fibrowave {

struct IniEntry {
  /// "section.name" in the user's spelling. A name that holds a dot is taken as the whole key.
  std::string key;
  std::string value;    ///< Without its quotes, comment and surrounding spaces; may be empty.
  std::string where;    ///< "file:line"
  std::string section;  ///< The [section] in force, if any.
};

/// The entries in order, from bytes in any form that decode_text accepts. A malformed line is an
/// InputError with `name`, the line and the cause.
std::vector<IniEntry> parse_ini(std::string_view bytes, const std::string& name);

/// A one-line value, quoted if parse_ini would otherwise read it differently.
std::string ini_value(const std::string& value);

}  // namespace fibrowave
