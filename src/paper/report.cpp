#include "paper/report.hpp"

#include "formats/number.hpp"
#include "formats/text.hpp"
#include "paper/claims.hpp"
#include "platform/process.hpp"

namespace fibrowave::paper {
namespace {

constexpr const char* page_head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Mortensen et al. (2021), recomputed by fibrowave</title>
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff;
       max-width: 1120px; margin: 0 auto; padding: 1em 1.2em 4em }
p, figcaption { max-width: 52em }
h2 { margin-top: 2em; border-bottom: 1px solid #bbb }
nav a { margin-right: .8em; white-space: nowrap }
figure { margin: 3em 0 1em }
svg { max-width: 100%; height: auto }
.scroll, pre { overflow-x: auto }
table { border-collapse: collapse; font-size: 14px }
th, td { text-align: left; vertical-align: top; padding: .3em .7em; border-bottom: 1px solid #ddd }
td:has(small) { min-width: 21em }
small { color: #555 }
pre { background: #f4f4f4; padding: .7em }
.reproduced { color: #005a8d }
.ambiguous { background: #fff3c4; font-style: italic }
.differs { background: #fbdccb; font-weight: bold }
</style>
</head>
<body>
<h1>Mortensen et al. (2021), recomputed</h1>
<p>This page recomputes <cite>Action potential propagation and block in a model of atrial tissue
with myocyte-fibroblast coupling</cite> by Mortensen, Gao, Smith and Simitev, Math Med Biol
38:106-131. <strong>We do not have the paper's figures, so only its text is audited.</strong> The
pictures follow its captions. No parameter was fitted, and each verdict is computed from the runs.
The paper does not print its fibroblast equations; ours follow a public implementation of Morgan et
al. (2016), since that paper's supplement was not available.</p>
)";

std::string element(const std::string& tag, const std::string& text) {
  return "<" + tag + ">" + escape_markup(text) + "</" + tag + ">";
}

std::string heading(const std::string& id, const std::string& text) {
  return "<h2 id=\"" + id + "\">" + text + "</h2>\n";
}

std::string link(const std::string& id) { return "<a href=\"#" + id + "\">" + id + "</a>"; }

std::string framed_table(const std::vector<std::string>& headers, const std::string& rows) {
  std::string html = "<div class=\"scroll\"><table>\n<tr>";
  for (const std::string& header : headers) html += element("th", header);
  return html + "</tr>\n" + rows + "</table></div>\n";
}

std::string table_html(const Table& table, const std::vector<std::string>& columns) {
  std::string rows;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    rows += "<tr>";
    for (const std::string& column : columns) {
      const std::string text = table.text(row, replace_all(column, " ", "_"));
      rows += element("td", text == "nan" ? "no threshold" : text);
    }
    rows += "</tr>\n";
  }
  return framed_table(columns, rows);
}

/// With `causes`, only the claims that are not reproduced, each with what accounts for it.
std::string claims_html(const Table& claims, const Table* causes) {
  std::string rows;
  for (std::size_t row = 0; row < claims.rows.size(); ++row) {
    const auto text = [&](const char* column) { return claims.text(row, column); };
    if (causes && text("verdict") == "reproduced") continue;
    rows += "<tr><td>" + escape_markup(text("claim")) + "<br><small>" +
            escape_markup(text("id") + ", " + text("place") + ", rule: " + text("rule")) +
            (causes ? ", " + link(text("figure")) : "") + "</small></td>" +
            element("td", text("paper")) + element("td", text("measured")) + "<td class=\"" +
            text("verdict") + "\">" + text("verdict") + "</td>" +
            (causes ? element("td", cause_text(*causes, text("id"), text("verdict"))) : "") +
            "</tr>\n";
  }
  std::vector<std::string> headers = {"claim", "paper", "measured", "verdict"};
  if (causes) headers.emplace_back("what accounts for it");
  return rows.empty() ? "<p>None.</p>\n" : framed_table(headers, rows);
}

}  // namespace

std::string tally_text(const Table& claims) {
  const auto count = [&](const char* verdict) {
    return format_number(rows_with(claims, "verdict", verdict).rows.size());
  };
  return format_number(claims.rows.size()) + " claims: reproduced " + count("reproduced") +
         ", ambiguous " + count("ambiguous") + ", differs " + count("differs");
}

std::string report_html(const Report& report) {
  const Table& sensitivity = report.alternatives.sensitivity;
  std::string html = page_head;
  if (!report.changes.empty())
    html += "<p class=\"differs\">These runs depart from the usual settings: " +
            element("code", join(report.changes, " ")) + "</p>\n";
  html += "<p id=\"tally\">" + element("strong", tally_text(report.claims)) + "</p>\n<nav>" +
          link("discrepancies") + " ";
  for (const DrawnFigure& figure : report.figures) html += link(figure.id) + " ";
  html += (sensitivity.rows.empty() ? "" : link("sensitivity") + " ") + link("method") + "</nav>\n";

  html += heading("discrepancies", "Claims that are not reproduced") +
          element("p", report.changes.empty()
                           ? "Each was judged again under other readings of the paper, other "
                             "fibroblast models, the other Laplacian and a finer grid, one change "
                             "at a time. causes.csv has every result."
                           : "Their causes are sought only with the usual settings.") +
          "\n" + claims_html(report.claims, &report.alternatives.causes);

  html += heading("figures", "The figures, and every claim");
  for (const DrawnFigure& figure : report.figures)
    html += "<figure id=\"" + figure.id + "\">\n" + figure.svg +
            element("figcaption", figure.caption) + "\n</figure>\n" +
            claims_html(rows_with(report.claims, "figure", figure.id), nullptr) +
            "<details><summary>Commands that give these numbers</summary>" +
            element("pre", join(figure.commands, "\n")) + "</details>\n";

  if (!sensitivity.rows.empty())
    html +=
        heading("sensitivity", "What moves the critical count") +
        element("p", "The count at which uniform tissue stops conducting, by bisection to 0.02.") +
        "\n" + table_html(sensitivity, {"kind", "change", "settings", "critical count", "shift"});

  const Table rules = verdict_rules();
  return html + heading("method", "Method") +
         element("p", "Each claim names one of these rules. What meets neither column differs.") +
         "\n" + table_html(rules, rules.columns) +
         element("p",
                 "Each panel is also a CSV file beside this page, such as fig04a.csv. The "
                 "folder experiments holds each run with all its settings. Computed by " +
                     version_text() + ".") +
         "\n</body>\n</html>\n";
}

}  // namespace fibrowave::paper
