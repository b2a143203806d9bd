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

std::string line_checksum(Sha256 salted, std::string_view line) {
  salted.add(line);
  return salted.hex().substr(0, 16);
}

std::string journal_header() {
  return "case,value," + join(summary_columns(), ",") + ",status,run,note,check\n";
}

std::string journal_salt() { return version_text() + journal_header(); }

std::string journal_line(double number, double value, const std::string& name,
                         const RunResult& result) {
  std::string line = format_number(number) + "," + format_number(value);
  for (const TableCell& cell : result.values) line += "," + cell.str();
  line += "," + (result.status() + ("," + name)) + "," + result.note;
  Sha256 salted;
  salted.add(journal_salt());
  return line + "," + line_checksum(salted, line) + "\n";
}

}  // namespace

std::string Shard::text() const { return format_number(number) + "/" + format_number(count); }

Shard parse_shard(const std::string& text) {
  if (const std::optional<Shard> shard = shard_in(text)) return *shard;
  throw InputError("--shard is " + in_quotes(text) + "; it must be I/N, whole numbers with " +
                   "1 <= I <= N <= " + format_number(most_cases));
}

std::size_t for_each_journal_line(
    const std::string& folder, const std::string& salt,
    const std::function<void(const std::vector<std::string>&)>& take) {
  const std::string place = join_path(folder, journal_folder);
  if (!is_folder(place)) return 0;
  Sha256 salted;
  salted.add(salt);
  std::size_t shards = 0;
  for (const std::string& name : list_folder(place)) {
    const auto shard = shard_in(replace_all(replace_all(name, "-of-", "/"), ".txt", ""));
    if (!shard) continue;
    shards = std::max(shards, shard->count);
    for (const std::string& line : split(read_file(join_path(place, name), UINT64_MAX), '\n')) {
      const std::string body = line.substr(0, line.rfind(','));
      if (trim(line) == body + "," + line_checksum(salted, body)) take(split(body, ','));
    }
  }
  return shards;
}

void Journal::read(const std::string& folder, bool with_failures) {
  const auto take = [&](const std::vector<std::string>& cells) {
    const auto status = std::find_if(cells.begin(), cells.end(),
                                     [](const std::string& cell) { return !parse_number(cell); });
    if (status - cells.begin() < static_cast<std::ptrdiff_t>(2 + summary_columns().size()) ||
        cells.end() - status < 3)
      return;
    RunResult result{{}, join({status + 2, cells.end()}, ","), *status == "failed"};
    for (auto cell = cells.begin() + 2; cell != status; ++cell)
      result.values.emplace_back(parse_number(*cell).value_or(no_value));
    if (!result.failed)
      runs_[status[1]] = result;
    else if (with_failures)
      runs_.emplace(status[1], result);
  };
  shards_ = std::max(shards_, for_each_journal_line(folder, journal_salt(), take));
}

void Journal::adopt(const std::string& name, const RunResult& result) {
  if (runs_.emplace(name, result).second)
    adopted_lines_ += journal_line(no_value, no_value, name, result);
}

const RunResult* Journal::find(const std::string& name) const {
  const WorkerLock lock(mutex_);
  const auto found = runs_.find(name);
  return found == runs_.end() ? nullptr : &found->second;
}

void Journal::open(const OutputFolder& folder, const Shard& shard) {
  const std::string name = journal_folder + ("/" + replace_all(shard.text(), "/", "-of-")) + ".txt";
  path_ = folder.path(name);
  synced_at_ = seconds_now();
  if (path_exists(path_))
    append("\n" + adopted_lines_);  // A kill may have cut the last line short.
  else
    folder.write_unhashed(name, journal_header() + adopted_lines_);
}

const RunResult& Journal::add(std::size_t index, double value, const std::string& name,
                              const RunResult& result) {
  const std::string line = journal_line(index + 1, value, name, result);
  const WorkerLock lock(mutex_);
  append(line);
  return runs_.emplace(name, result).first->second;
}

void Journal::append(const std::string& lines) {
  File file(path_, "ab");
  file.write(lines);
  if (seconds_now() > synced_at_ + seconds_between_syncs) {
    file.sync();
    synced_at_ = seconds_now();
  }
  file.close();
}

}  // namespace fibrowave
