// The manual points at things that exist.
#include <doctest.h>

#include "support.hpp"

namespace fibrowave {
namespace {

/// What stands between each `open` and the next `close`.
std::vector<std::string> all_between(const std::string& text, const std::string& open, char close) {
  std::vector<std::string> found;
  for (std::size_t at = text.find(open); at != std::string::npos; at = text.find(open, at + 1)) {
    const std::size_t start = at + open.size();
    found.push_back(text.substr(start, text.find(close, start) - start));
  }
  return found;
}

/// The anchors of a page's headings, with spaces around each.
std::string anchors_of(const std::string& page) {
  std::string anchors = " ";
  for (const std::string& heading : all_between(page, "# ", '\n')) {
    for (const char c : lower(heading))
      if (c == ' ' || c == '-' || c == '_' || is_digit(c) || (c >= 'a' && c <= 'z'))
        anchors += c == ' ' ? '-' : c;
    anchors += ' ';
  }
  return anchors;
}

TEST_CASE("manual: every link leads to a file, and to a heading if it names one") {
  std::vector<std::string> pages = {source_path("README.md"), source_path("reference/README.md")};
  for (const auto& entry : std::filesystem::directory_iterator(source_path("docs")))
    if (entry.path().extension() == ".md") pages.push_back(entry.path().string());
  REQUIRE(pages.size() > 10);
  for (const std::string& page : pages) {
    for (const std::string& link : all_between(read_file(page), "](", ')')) {
      if (starts_with(link, "https://")) continue;
      const std::vector<std::string> parts = split(link, '#');
      const std::string target = parts[0].empty() ? page : join_path(parent_path(page), parts[0]);
      const bool found =
          path_exists(target) &&
          (parts.size() == 1 || contains(anchors_of(read_file(target)), " " + parts[1] + " "));
      CHECK_MESSAGE(found, page, ": ", link);
    }
  }
}

TEST_CASE("manual: each of the paper's equations names a function that its file holds") {
  std::string equations;
  for (const std::string& row :
       all_between(read_file(source_path("docs/code.md")), "\n| (", '\n')) {
    equations += "(" + row.substr(0, row.find('|'));
    const std::string file = source_path(all_between(row, "](../", ')').at(0));
    CHECK_MESSAGE(contains(read_file(file), all_between(row, "`", '`').at(0)), row);
  }
  for (int number = 1; number <= 18; ++number)
    CHECK((contains(equations, "(" + std::to_string(number) + ")") ||
           contains(equations, "(" + std::to_string(number) + "a)")));
}

}  // namespace
}  // namespace fibrowave
