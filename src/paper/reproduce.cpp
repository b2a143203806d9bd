#include "paper/reproduce.hpp"

#include <algorithm>
#include <cstdio>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "paper/figures.hpp"
#include "paper/report.hpp"
#include "platform/process.hpp"
#include "settings/setup.hpp"

namespace fibrowave {
namespace paper {
namespace {

constexpr const char* sensitivity_part = "sensitivity";
constexpr double alternatives_cost = 70;

/// The parts in their usual spelling.
std::vector<std::string> checked_parts(std::vector<std::string> parts) {
  std::vector<std::string> known;
  for (const Figure& figure : all_figures()) known.emplace_back(figure.id);
  known.emplace_back(sensitivity_part);
  for (std::string& part : parts) {
    const std::string given = part;
    part = lower(part);
    if (part.size() == 4 && starts_with(part, "fig")) part.insert(3, "0");
    if (std::count(known.begin(), known.end(), part) == 0)
      throw InputError("reproduce has no " + in_quotes(given) + "; it has " + join(known, ", "));
  }
  return parts.empty() ? known : parts;
}

/// The changes in their usual spelling and order. They may alter the model and the numerics, but
/// not what makes an experiment the paper's.
Assignments checked_changes(const Assignments& given) {
  const Settings settings = read_plan({}, given).single();
  Assignments changes;
  for (const std::string& assignment : given) {
    const std::string key = find_setting(split_assignment(assignment).first, "command line").name;
    for (const std::string& fixed :
         split("tissue.length tissue.width tissue.depth tissue.conductivity_map myocyte.model "
               "fibroblast.pattern fibroblast.count fibroblast.width fibroblast.lead_in "
               "fibroblast.map stimulus.beats stimulus.period time.relax time.duration time.until "
               "theory.v_alpha theory.j_alpha output.",
               ' '))
      if (starts_with(key, fixed))
        throw InputError(key +
                         " is part of the paper's experiments, so reproduce cannot change it; "
                         "give a file of data/paper to run, sweep or threshold instead");
    changes.push_back(key + "=" + settings.text(key));
  }
  checked_setup(settings);
  std::sort(changes.begin(), changes.end());
  return changes;
}

/// Writes the picture and a table for each panel.
DrawnFigure write_figure(const Figure& figure, Lab& lab, const OutputFolder& folder) {
  const Plot plot = figure.draw(lab);
  const std::string id = figure.id, svg = plot_svg(plot);
  for (std::size_t k = 0; k < plot.panels.size(); ++k)
    folder.write(
        id + (plot.panels.size() > 1 ? std::string(1, static_cast<char>('a' + k)) : "") + ".csv",
        panel_table(plot.panels[k]).csv());
  folder.write(id + ".svg", svg);
  return {id, svg, figure.caption, {}};
}

}  // namespace
}  // namespace paper

Table reproduce_paper(const std::vector<std::string>& asked,
                      const std::vector<std::string>& changes, const std::string& path,
                      const StudyOptions& options) {
  using namespace paper;
  const double started = seconds_now();
  const std::vector<std::string> parts = checked_parts(asked);
  Report report{checked_changes(changes), {}, {}, {}};
  const OutputFolder folder(path, "reproduce.txt",
                            trim(version_text() + " reproduce " + join(report.changes, " ")) + "\n",
                            {options.overwrite});
  const auto wanted = [&](const std::string& part, const char* suffix) {
    return std::count(parts.begin(), parts.end(), part) > 0 || folder.read(part + suffix);
  };
  const bool with_sensitivity = wanted(sensitivity_part, ".csv");
  std::vector<Figure> figures;
  double done = 0, total = with_sensitivity ? alternatives_cost : 0;
  for (const Figure& figure : all_figures())
    if (wanted(figure.id, ".svg")) figures.push_back(figure), total += figure.cost;
  const auto announce = [&](const char* part) {
    const double spent = seconds_now() - started;
    const std::string left =
        ", about " + format_fixed(spent * (total - done) / done, 0) + " s left";
    if (!options.label.empty())
      std::fprintf(stderr, "%s: %s%s\n", options.label.c_str(), part,
                   spent > 10 && done > 0 && done < total ? left.c_str() : "");
  };

  Lab lab(folder, "experiments", report.changes, options);
  report.claims = judge_claims(lab, "none");
  std::vector<std::string> doubtful;
  for (const Figure& figure : figures) {
    announce(figure.id);
    report.figures.push_back(write_figure(figure, lab, folder));
    const Table claims = judge_claims(lab, figure.id);
    report.figures.back().commands = lab.take_commands();
    for (std::size_t row = 0; row < claims.rows.size(); ++row) {
      report.claims.add_row(claims.rows[row]);
      if (report.changes.empty() && claims.text(row, "verdict") != "reproduced")
        doubtful.push_back(claims.text(row, "id"));
    }
    done += figure.cost;
  }
  if (with_sensitivity || !doubtful.empty()) announce("alternatives");
  report.alternatives = try_alternatives(lab, doubtful, with_sensitivity, options);

  Table claims = report.claims;
  claims.columns.resize(6);
  for (TableRow& row : claims.rows) row.resize(6);
  folder.write("claims.csv", claims.csv());
  if (report.changes.empty()) folder.write("causes.csv", report.alternatives.causes.csv());
  if (with_sensitivity) folder.write("sensitivity.csv", report.alternatives.sensitivity.csv());
  folder.write("report.html", report_html(report));
  folder.write_unhashed(
      "run.txt",
      build_text(options.machine.threads, isa_name(options.machine.isa), seconds_now() - started));
  folder.finish();
  return claims;
}

}  // namespace fibrowave
