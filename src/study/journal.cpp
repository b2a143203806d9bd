#include "study/journal.hpp"

#include <algorithm>
#include <cmath>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "numerics/elementary.hpp"
#include "platform/process.hpp"
#include "run/biomarker_tables.hpp"
#include "settings/plan.hpp"

namespace fibrowave {
namespace {

constexpr const char* journal_folder = "finished";
constexpr double seconds_between_syncs = 10;

std::optional<Shard> shard_in(const std::string& text) {
  const std::vector<std::string> parts = split(text, '/');
  if (parts.size() != 2) return std::nullopt;
  const double number = parse_number(parts[0]).value_or(0),
               count = parse_number(parts[1]).value_or(0);
  if (!(1 <= number && number <= count && count <= most_cases) || number != std::floor(number) ||
      count != std::floor(count))
    return std::nullopt;
  return Shard{static_cast<std::size_t>(number), static_cast<std::size_t>(count)};
}

}  // namespace

std::string Shard::text() const { return format_number(number) + "/" + format_number(count); }

Shard parse_shard(const std::string& text) {
  if (const std::optional<Shard> shard = shard_in(text)) return *shard;
  throw InputError("--shard is " + in_quotes(text) + "; it must be I/N, whole numbers with " +
                   "1 <= I <= N <= " + format_number(most_cases));
}

Journal::Journal(const std::string& identity, std::size_t cases) : trials_(cases) {
  salt_.add(version_text() + identity);
}

std::string Journal::checksum(std::string_view line) const {
  Sha256 hash = salt_;
  hash.add(line);
  return hash.hex().substr(0, 16);
}

void Journal::read(const std::string& folder) {
  const std::string place = join_path(folder, journal_folder);
  if (!is_folder(place)) return;
  const std::size_t columns = 2 + summary_columns().size();
  for (const std::string& name : list_folder(place)) {
    const auto shard = shard_in(replace_all(replace_all(name, "-of-", "/"), ".txt", ""));
    if (!shard) continue;
    shards_ = std::max(shards_, shard->count);
    for (const std::string& line : split(read_file(join_path(place, name), UINT64_MAX), '\n')) {
      const std::string body = line.substr(0, line.rfind(','));
      if (trim(line) != body + "," + checksum(body)) continue;
      TableRow row;
      for (const std::string& cell : split(body, ','))
        row.emplace_back(parse_number(cell).value_or(no_value));
      if (row.size() != columns || !(row[0].number >= 1 && row[0].number <= trials_.size()) ||
          std::isnan(row[1].number))
        continue;
      trials_[static_cast<std::size_t>(row[0].number) - 1].emplace(
          row[1].number, TableRow(row.begin() + 2, row.end()));
    }
  }
}

void Journal::open(const OutputFolder& folder, const Shard& shard) {
  const std::string name = journal_folder + ("/" + replace_all(shard.text(), "/", "-of-")) + ".txt";
  path_ = folder.path(name);
  synced_at_ = seconds_now();
  if (!path_exists(path_))
    return folder.write_unhashed(name, "case,value," + join(summary_columns(), ",") + ",check\n");
  File file(path_, "ab");
  file.write("\n");  // A kill may have cut the last line short.
  file.close();
}

const TableRow& Journal::add(std::size_t index, double value, const TableRow& summary) {
  std::string line = format_number(index + 1) + "," + format_number(value);
  for (const TableCell& cell : summary) line += "," + cell.str();
  File file(path_, "ab");
  file.write(line + "," + checksum(line) + "\n");
  if (seconds_now() > synced_at_ + seconds_between_syncs) {
    file.sync();
    synced_at_ = seconds_now();
  }
  file.close();
  return trials_[index][value] = summary;
}

}  // namespace fibrowave
