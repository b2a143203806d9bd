// The two sides of a comparison, once they have been read.
#pragma once

#include <map>

#include "compare/compare.hpp"

namespace fibrowave {

struct NamedTable {
  std::string name;  ///< Its path within its folder.
  Table table;
};

struct CompareFiles {
  std::string name, path;  ///< "A" or "B", and what the user gave.
  std::map<std::string, NamedTable>
      tables;  ///< Those with the same key on both sides are compared.
};

/// `missing` lists the signs that a folder is not whole.
Comparison compare_sides(CompareFiles a, CompareFiles b, std::vector<std::string> missing,
                         const CompareOptions& options);

}  // namespace fibrowave
