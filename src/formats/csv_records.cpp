#include "formats/csv_records.hpp"

#include <algorithm>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"

namespace fibrowave {
namespace {

/// Splits text into rows of fields. The separator ' ' stands for any run of blanks.
class CsvScanner {
 public:
  CsvScanner(std::string_view text, char separator) : text_(text), separator_(separator) {}

  std::vector<std::string> fields;
  std::size_t line = 0;      ///< Where the row in `fields` starts.
  bool unclosed = false;     ///< A quote was still open at the end of the text.
  std::string_view comment;  ///< The last one that had a line to itself.

  /// Moves to the next row that holds anything.
  bool next() {
    while (at_ < text_.size()) {
      line = next_line_++;
      fields.clear();
      skip_blanks();
      if (at_comment() || starts_with(text_.substr(at_), "//")) {
        comment = skip_line().substr(1);
      } else {
        do fields.push_back(take_field());
        while (take_separator());
      }
      ++at_;
      for (const std::string& field : fields)
        if (!field.empty()) return true;
    }
    return false;
  }

 private:
  char peek() const { return at_ < text_.size() ? text_[at_] : '\n'; }
  bool at_blank() const { return peek() == ' ' || (peek() == '\t' && separator_ != '\t'); }
  bool at_field_end() const {
    return peek() == '\n' || (separator_ == ' ' ? at_blank() : peek() == separator_);
  }
  void skip_blanks() {
    while (at_blank()) ++at_;
  }
  std::string_view skip_line() {
    const std::size_t start = at_;
    while (peek() != '\n') ++at_;
    return text_.substr(start, at_ - start);
  }

  /// A spreadsheet's #N/A or #VALUE! is not a comment: to skip it would lose a row.
  /// Nor is the tail of 1.#QNAN, as some C libraries print it.
  bool at_comment() const {
    if (peek() != '#') return false;
    for (const char* error : {"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#QNAN",
                              "#SNAN", "#IND", "#INF"})
      if (starts_with(text_.substr(at_), error)) return false;
    return true;
  }

  bool take_separator() {
    if (separator_ == ' ') skip_blanks();
    if (at_comment()) skip_line();
    if (peek() == '\n') return false;
    if (separator_ != ' ') ++at_;
    return true;
  }

  std::string take_field() {
    skip_blanks();
    if (peek() == '"') return take_quoted();
    const std::size_t start = at_;
    // A comment may follow a number. In text, as in "case #2", # is an ordinary character.
    for (bool first_hash = true; !at_field_end(); ++at_) {
      if (peek() != '#' || !std::exchange(first_hash, false) || !at_comment()) continue;
      const std::string before = replace_all(text_.substr(start, at_ - start), ",", ".");
      if (before.empty() ? starts_with(text_.substr(at_), "# ") : parse_number(before).has_value())
        break;
    }
    std::string field = trim(text_.substr(start, at_ - start));
    const bool single_quoted = field.size() > 1 && field[0] == '\'' && field.back() == '\'';
    return single_quoted && !looks_like_formula(field) ? field.substr(1, field.size() - 2) : field;
  }

  /// A quote closes the field only if the field can end there.
  std::string take_quoted() {
    std::string field;
    for (++at_; at_ < text_.size();) {
      const char c = text_[at_++];
      if (c == '\n') ++next_line_;
      if (c == '"' && peek() == '"') {
        ++at_;
      } else if (c == '"') {
        const std::size_t after = at_;
        if (separator_ != ' ') skip_blanks();
        if (at_field_end() || (at_ > after && at_comment())) return trim(field);
        at_ = after;
      }
      field += c;
    }
    unclosed = true;
    return "\"";
  }

  std::string_view text_;
  char separator_;
  std::size_t at_ = 0, next_line_ = 1;
};

std::optional<double> parse_comma_number(const std::string& field) {
  const std::size_t comma = field.find(',');
  if (comma == std::string::npos || !is_digit(field[comma + 1])) return std::nullopt;
  return parse_number(replace_all(field, ",", "."));
}

/// The separator that finds the most numbers near the top, and then the most rows to split.
char find_csv_separator(std::string_view text) {
  const std::string_view sample = text.substr(0, text.find('\n', 1 << 16));
  char best = '\t';
  std::pair<std::size_t, std::size_t> best_score;
  for (const char separator : {'\t', ';', ',', '|', ' '}) {
    std::pair<std::size_t, std::size_t> score;
    bool splits_last_row = false;
    for (CsvScanner scanner(sample, separator); scanner.next();) {
      std::size_t numbers = 0;
      for (const std::string& field : scanner.fields)
        numbers += parse_number(field) || parse_comma_number(field);
      splits_last_row = scanner.fields.size() > 1;
      // Words have spaces between them too, so spaces count only in rows of numbers.
      if (separator == ' ' && numbers < scanner.fields.size()) continue;
      score.first += numbers;
      score.second += splits_last_row;
    }
    if (!splits_last_row) score.second = 0;  // only a title or a text held this character
    if (separator == ' ' ? score.first > best_score.first : score > best_score)
      best = separator, best_score = score;
  }
  return best;
}

CsvRecord make_csv_record(const CsvScanner& scanner) {
  CsvRecord record;
  record.line = scanner.line;
  record.cells.reserve(scanner.fields.size());
  for (const std::string& field : scanner.fields) {
    const std::optional<double> number = parse_number(field);
    const bool guarded = field[0] == '\'' && looks_like_formula(field);
    record.cells.push_back(number ? TableCell(*number) : TableCell(field.substr(guarded ? 1 : 0)));
    record.empty.push_back(field.empty());
    record.numbers += number.has_value();
    record.filled += !field.empty();
    if (!field.empty()) record.width = record.cells.size();
  }
  return record;
}

/// Whether the comma could be a thousands separator, as in 1,234.
bool may_group_thousands(const std::string& number) {
  const std::size_t first = number.find_first_not_of("+-"), comma = number.find(',');
  return comma > first && comma - first <= 3 && number[first] != '0' &&
         number.size() == comma + 4 && number.find_first_of("eE") == std::string::npos;
}

/// Turns cells such as 0,5 into numbers. `point_line` is the first line with a decimal point.
void read_decimal_commas(std::vector<CsvRecord>& rows, char separator, std::size_t point_line,
                         const std::string& name) {
  if (separator == ',' && point_line != 0) return;  // a quoted "1,2" is then just text
  std::string first;
  bool certain = separator == ';';
  for (CsvRecord& row : rows) {
    for (TableCell& cell : row.cells) {
      const std::optional<double> number = parse_comma_number(cell.text);
      if (!number) continue;
      if (first.empty())
        first = name + ":" + std::to_string(row.line) + ": " + in_quotes(cell.text);
      certain = certain || !may_group_thousands(cell.text);
      cell = *number;
      ++row.numbers;
    }
  }
  if (!first.empty() && point_line != 0)
    throw InputError(first + " has a comma, but a number on line " + std::to_string(point_line) +
                     " has a point; use one decimal mark and no thousands separator");
  if (!first.empty() && !certain)
    throw InputError(first + " may have a decimal comma or a thousands separator; write a " +
                     "decimal point, and no thousands separator");
}

}  // namespace

bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' \t\r\n");
  return first != std::string_view::npos &&
         std::string_view("=+-@").find(text[first]) != std::string_view::npos &&
         !parse_number(text.substr(first));
}

CsvRecords parse_csv_records(std::string_view bytes, const std::string& name,
                             std::size_t max_cells) {
  std::string text = decode_text(bytes, name);
  const bool declared = lower(text.substr(0, 4)) == "sep=" && text.find('\n') == 5;  // for Excel
  const char separator = declared ? text[4] : find_csv_separator(text);
  if (declared) text.erase(0, 5);
  std::size_t cells = 0;
  for (std::size_t i = 1; i < text.size(); ++i)
    cells += text[i] == '\n' || (text[i] == separator && (separator != ' ' || text[i - 1] != ' '));
  if (cells > max_cells)
    throw InputError(name + " holds about " + std::to_string(cells) + " cells; the limit is " +
                     std::to_string(max_cells));

  CsvRecords result;
  std::size_t point_line = 0;
  for (CsvScanner scanner(text, separator); scanner.next();) {
    if (scanner.unclosed)
      throw InputError(name + ":" + std::to_string(scanner.line) + ": a quote is never closed");
    if (result.rows.empty())
      if (CsvScanner comment(scanner.comment, separator); comment.next())
        result.comment = make_csv_record(comment);
    result.rows.push_back(make_csv_record(scanner));
    for (std::size_t i = 0; point_line == 0 && i < scanner.fields.size(); ++i)
      if (!result.rows.back().cells[i].is_text() &&
          scanner.fields[i].find('.') != std::string::npos)
        point_line = scanner.line;
  }
  if (result.rows.empty()) throw InputError(name + " is empty");
  read_decimal_commas(result.rows, separator, point_line, name);
  return result;
}

}  // namespace fibrowave
