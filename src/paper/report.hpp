// The whole reproduction as one HTML page, with no script and no link to another file.
#pragma once

#include "paper/audit.hpp"

namespace fibrowave::paper {

struct DrawnFigure {
  std::string id, svg, caption;
  std::vector<std::string> commands;
};

struct Report {
  Assignments changes;
  std::vector<DrawnFigure> figures;
  Table claims;
  Alternatives alternatives;
};

/// "9 claims: reproduced 6, ambiguous 1, differs 2".
std::string tally_text(const Table& claims);

std::string report_html(const Report& report);

}  // namespace fibrowave::paper
