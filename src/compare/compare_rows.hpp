// Which row of a result stands for which row of its reference.
#pragma once

#include "formats/table.hpp"

namespace fibrowave {

/// A row, or a time between it and the next.
struct RowPlace {
  std::size_t row;
  double weight = 0;  ///< Of the next row.
};

struct CompareSide {
  const Table& table;
  std::string name;  ///< "A" or "B"
};

struct RowMatch {
  struct Pair {
    RowPlace result, reference;
    bool gaps_only = false;  ///< Look for nan here, but do not compare the values.
  };
  std::vector<Pair> pairs;
  std::vector<std::string> keys;  ///< Columns that say where a row is, and so are no evidence.
  bool by_position = false;       ///< Row n stands for row n, so the keys have yet to be checked.
  std::string method;
  std::vector<std::string> notes, missing;
};

struct MatchRules {
  bool marked;  ///< The reference has error estimates, so it may cover less than the result.
  double from_ms, to_ms;  ///< Rows at other times are ignored.
  double shift_ms;        ///< The result was shifted in time, so the ends may be this far apart.
};

/// By time or distance, by coordinates or beat, or else by position. A time or a distance on one
/// side only is an InputError.
RowMatch match_rows(const CompareSide& result, const CompareSide& reference,
                    const MatchRules& rules);

/// "t_ms = 5", or "row 3" if there are no keys.
std::string row_name(const Table& table, std::size_t row, const std::vector<std::string>& keys);

}  // namespace fibrowave
