// The picture of a comparison: for each column, both sides and their difference.
#include <algorithm>

#include "compare/compare.hpp"
#include "fibrowave/error.hpp"

namespace fibrowave {

Plot Comparison::picture() const {
  constexpr std::size_t most_columns = 6;
  std::vector<std::pair<const TableComparison*, const ColumnComparison*>> shown;
  for (const bool differs : {true, false})
    for (const TableComparison& table : tables)
      for (const ColumnComparison& column : table.columns)
        if (column.places.size() > 1 && (column.apart > 0) == differs)
          shown.emplace_back(&table, &column);
  if (shown.empty()) throw InputError("--plot: no column has two pairs of numbers to draw");

  Plot plot{"A result against its reference"};
  if (shown.size() > most_columns) {
    plot.title +=
        ": " + std::to_string(most_columns) + " of " + std::to_string(shown.size()) + " columns";
    shown.resize(most_columns);
  }
  for (const auto& [table, column] : shown) {
    const PlotMarker marker = column->places.size() <= 40 ? PlotMarker::circle : PlotMarker::none;
    const bool joined = table->axis != "row";
    std::vector<double> difference = column->result;
    for (std::size_t i = 0; i < difference.size(); ++i) difference[i] -= column->reference[i];
    PlotPanel both{table->name, {table->axis}, {column->name}};
    both.series = {
        {reference_name, column->places, column->reference,
         joined ? PlotLine::solid : PlotLine::none, marker, PlotColour::blue},
        {result_name, column->places, column->result, joined ? PlotLine::dashed : PlotLine::none,
         joined ? PlotMarker::none : PlotMarker::cross, PlotColour::red}};
    PlotPanel apart{result_name.substr(0, 1) + " minus " + reference_name.substr(0, 1),
                    {table->axis},
                    {"Difference in " + column->name}};
    apart.series = {{"", column->places, difference, joined ? PlotLine::solid : PlotLine::none,
                     joined ? marker : PlotMarker::circle, PlotColour::black}};
    apart.guides = {{PlotGuide::horizontal, 0}};
    if (!joined) both.series[0].marker = PlotMarker::circle;
    plot.panels.push_back(std::move(both));
    plot.panels.push_back(std::move(apart));
  }
  return plot;
}

}  // namespace fibrowave
