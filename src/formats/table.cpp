#include "formats/table.hpp"

#include <algorithm>
#include <set>

#include "fibrowave/error.hpp"
#include "formats/csv_records.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "platform/files.hpp"

namespace fibrowave {
namespace {

std::string csv_field(const TableCell& cell) {
  if (!cell.is_text()) return format_number(cell.number);
  std::string text = looks_like_formula(cell.text) ? "'" + cell.text : cell.text;
  const bool plain = text.find_first_of(",;|\t\r\n\"#") == std::string::npos && text[0] != '\'' &&
                     text[0] != '/' && text == trim(text);
  return plain ? text : '"' + replace_all(text, "\"", "\"\"") + '"';
}

/// The index of the header: of the rows of text above the data, the one most like a list of names.
std::optional<std::size_t> find_header(const std::vector<CsvRecord>& rows) {
  std::optional<std::size_t> header;
  std::size_t best = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    // A title may hold a number, but then it is narrower than the data and no header precedes it.
    const std::size_t widest = std::max(rows[i].width, header ? rows[*header].width : 0);
    if (rows[i].numbers > 0 && widest >= rows.back().width) break;
    if (rows[i].numbers > 0) continue;
    std::size_t score = rows[i].filled;
    for (const TableCell& cell : rows[i].cells)
      score += cell.is_text() && cell.text.find(' ') == std::string::npos;
    if (score > best) header = i;
    best = std::max(best, score);
  }
  return header;
}

}  // namespace

std::string TableCell::str() const { return is_text() ? text : format_number(number); }

void Table::add_row(TableRow row) {
  if (row.size() != columns.size())
    throw RunError("a row of " + std::to_string(row.size()) + " cells does not fit the columns " +
                   join(columns, ", "));
  rows.push_back(std::move(row));
}

std::optional<std::size_t> Table::find_column(std::string_view name) const {
  for (std::size_t i = 0; i < columns.size(); ++i)
    if (columns[i] == name) return i;
  for (std::size_t i = 0; i < columns.size(); ++i)
    if (lower(columns[i]) == lower(name)) return i;
  return std::nullopt;
}

std::size_t Table::column(std::string_view name) const {
  if (const std::optional<std::size_t> index = find_column(name)) return *index;
  throw InputError((source.empty() ? "the table" : source) + " has no column " + in_quotes(name) +
                   "; the nearest is " + in_quotes(nearest_name(name, columns)));
}

double Table::number(std::size_t row, std::string_view name) const {
  const TableCell& cell = rows.at(row)[column(name)];
  return cell.is_text() ? require_number(cell.text, where(row) + ": " + std::string(name))
                        : cell.number;
}

std::vector<double> Table::numbers(std::string_view name) const {
  const std::size_t index = column(name);
  std::vector<double> values(rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row)
    values[row] = rows[row][index].is_text() ? number(row, name) : rows[row][index].number;
  return values;
}

std::string Table::text(std::size_t row, std::string_view name) const {
  return rows.at(row)[column(name)].str();
}

std::string Table::where(std::size_t row) const {
  return row < lines.size() ? source + ":" + std::to_string(lines[row])
                            : "row " + std::to_string(row + 1);
}

std::string Table::csv() const {
  std::string result = csv_header(columns);
  for (const TableRow& row : rows) result += csv_row(row);
  return result;
}

Table rows_with(const Table& table, const std::string& column, const TableCell& value) {
  Table found(table.columns);
  const std::size_t c = table.column(column);
  for (const TableRow& row : table.rows)
    if (value.is_text() ? row[c].text == value.text : row[c].number == value.number)
      found.add_row(row);
  return found;
}

std::string csv_row(const TableRow& cells) {
  std::string line;
  for (const TableCell& cell : cells) line += (line.empty() ? "" : ",") + csv_field(cell);
  return line + '\n';
}

std::string csv_header(const std::vector<std::string>& names) {
  return csv_row(TableRow(names.begin(), names.end()));
}

std::string csv_numbers(const std::vector<double>& numbers) {
  return csv_row(TableRow(numbers.begin(), numbers.end()));
}

Table table_of_records(CsvRecords records, const std::string& name) {
  const auto fail = [&](const CsvRecord& row, const std::string& cause) {
    throw InputError(name + ":" + std::to_string(row.line) + ": " + cause);
  };
  const std::optional<std::size_t> header_row = find_header(records.rows);
  // NumPy writes the header as a comment.
  const CsvRecord& header = header_row ? records.rows[*header_row] : records.comment;
  if (!header_row && (header.numbers > 0 || header.width != records.rows[0].width))
    fail(records.rows[0],
         "a header row with the names of the columns must come before the numbers");

  Table table;
  table.source = name;
  std::set<std::string> seen;
  for (const TableCell& cell : header.cells) {
    if (!cell.is_text()) continue;
    if (!seen.insert(cell.text).second)
      fail(header_row ? header : records.rows[0], "two columns are named " + in_quotes(cell.text));
    table.columns.push_back(cell.text);
  }
  for (std::size_t i = header_row ? *header_row + 1 : 0; i < records.rows.size(); ++i) {
    CsvRecord& record = records.rows[i];
    if (record.cells.size() < header.width || record.width > header.width)
      fail(record, "this row has " + std::to_string(record.cells.size()) +
                       (record.cells.size() == 1 ? " cell" : " cells") + ", but the header has " +
                       std::to_string(header.width) +
                       (record.width > header.width
                            ? "; with decimal commas, separate the cells with semicolons"
                            : ""));
    TableRow row;
    row.reserve(table.columns.size());
    bool repeats_header = true;  // as where files were joined end to end
    for (std::size_t k = 0; k < header.width; ++k) {
      TableCell& cell = record.cells[k];
      repeats_header = repeats_header && cell.text == header.cells[k].text;
      if (!header.empty[k])
        row.push_back(means_no_value(cell.text) ? TableCell() : std::move(cell));
      else if (k > 0 && !record.empty[k])  // a first column with no name is pandas's or R's index
        fail(record, "column " + std::to_string(k + 1) + " has a value but no name in the header");
    }
    record.cells = TableRow();
    if (repeats_header) continue;
    table.rows.push_back(std::move(row));
    table.lines.push_back(record.line);
  }
  return table;
}

Table parse_table(std::string_view bytes, const std::string& name) {
  return table_of_records(parse_csv_records(bytes, name), name);
}

Table read_table(const std::string& path) { return parse_table(read_file(path), path); }

}  // namespace fibrowave
