// The files of data/ and reference/, carried inside the program.
#pragma once

#include <string>
#include <vector>

#include "formats/table.hpp"

namespace fibrowave {

/// A path such as "built-in:data/barrier.ini" names a shipped file.
inline std::string built_in(const std::string& name) { return "built-in:" + name; }

/// The bytes of a shipped file or a real one.
std::string read_input(const std::string& path);

/// A shipped CSV file, such as "reference/claims.csv".
Table shipped_table(const std::string& name);

/// The shipped names that start with `prefix`, sorted.
std::vector<std::string> shipped_names(const std::string& prefix);

}  // namespace fibrowave
