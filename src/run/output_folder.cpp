#include "run/output_folder.hpp"

#include <algorithm>
#include <utility>

#include "fibrowave/error.hpp"
#include "formats/text.hpp"
#include "run/output_record.hpp"

namespace fibrowave {
namespace {

constexpr const char* sums_name = "SHA256SUMS";
constexpr const char* presence_name = ".fibrowave.lock";

std::string part_of(const std::string& path) { return path + ".part"; }

/// Whether the file starts with the bytes that `position` describes. They go into `hash`, and into
/// `copy` if there is one.
bool starts_as(const std::string& path, const StreamPosition& position, Sha256& hash,
               File* copy = nullptr) {
  hash = {};
  if (!path_exists(path) || is_folder(path)) return false;
  File file(path, "rb");
  while (hash.length() < position.length) {
    const std::string piece =
        file.read(std::min<std::uint64_t>(1 << 16, position.length - hash.length()));
    if (piece.empty()) return false;
    hash.add(piece);
    if (copy) copy->write(piece);
  }
  return hash.hex() == position.hash;
}

bool file_holds(const std::string& path, std::string_view bytes) {
  return path_exists(path) && !is_folder(path) && File(path, "rb").read(bytes.size() + 1) == bytes;
}

/// Notes `name` as ours. Someone else's file of that name is first moved aside.
void claim_output(const OutputRecord& record, const std::string& folder, const std::string& name) {
  if (!is_output_name(name)) throw RunError("cannot write a result named " + name);
  const std::string target = join_path(folder, name);
  for (const std::string& path : {target, part_of(target)}) {
    if (!path_exists(path)) continue;
    if (!record.hash_of(name).empty()) return;
    std::string kept = path + ".kept";
    while (path_exists(kept)) kept += ".kept";
    rename_file(path, kept);
    std::fprintf(stderr, "fibrowave: %s was not written by fibrowave; it is now %s\n", path.c_str(),
                 kept.c_str());
  }
  record.add(name, OutputRecord::no_hash);
  make_folders(parent_path(target));
}

/// Turns the open NAME.part into NAME.
void commit_output(const OutputRecord& record, File& part, const std::string& folder,
                   const std::string& name, const std::string& hash) {
  part.sync();
  part.close();
  record.add(name, hash);
  rename_file(part_of(join_path(folder, name)), join_path(folder, name));
}

void write_output(const OutputRecord& record, const std::string& folder, const std::string& name,
                  std::string_view bytes, const std::string& hash) {
  const std::string path = join_path(folder, name);
  if (is_output_name(name) && file_holds(path, bytes)) return record.add(name, hash);
  claim_output(record, folder, name);
  try {
    File part(part_of(path), "wb");
    part.write(bytes);
    commit_output(record, part, folder, name, hash);
  } catch (const RunError&) {
    remove_path(part_of(path));
    throw;
  }
}

/// Also removes the sub-folders that this leaves empty.
void remove_output(const std::string& folder, const std::string& name) {
  const std::string target = join_path(folder, name);
  for (const std::string& path : {target, part_of(target)})
    if (!remove_path(path) && path_exists(path)) throw RunError("cannot remove " + path);
  for (std::string above = parent_path(name); !above.empty(); above = parent_path(above))
    if (!remove_path(join_path(folder, above))) break;
}

}  // namespace

OutputStream::OutputStream(std::string folder, bool shared, std::string name, const char* mode)
    : folder_(std::move(folder)),
      shared_(shared),
      name_(std::move(name)),
      file_(part_of(join_path(folder_, name_)), mode) {}

void OutputStream::append(std::string_view bytes) {
  file_.write(bytes);
  hash_.add(bytes);
}

StreamPosition OutputStream::position() {
  file_.sync();
  return {hash_.length(), hash_.hex()};
}

void OutputStream::finish() {
  commit_output(OutputRecord(folder_, shared_), file_, folder_, name_, hash_.hex());
}

OutputFolder::OutputFolder(std::string folder, const std::string& identity_name,
                           const std::string& identity, const OutputOptions& options)
    : folder_(std::move(folder)), shared_(options.shared) {
  if (folder_.empty()) throw InputError("the output folder has no name");
  if (path_exists(folder_) && !is_folder(folder_))
    throw InputError("cannot write results to " + folder_ + ": it is a file, not a folder");
  try {
    open(identity_name, identity, options);
  } catch (const RunError& error) {
    throw InputError("cannot write results to " + folder_ + ": " + error.what());
  }
}

void OutputFolder::open(const std::string& identity_name, const std::string& identity,
                        const OutputOptions& options) {
  const std::string hash = sha256(identity);
  // Refuses a folder that we may not use, and returns whether its files belong to this identity.
  const auto examine = [&](const std::vector<std::string>& found,
                           const OutputRecord::Contents& earlier) {
    const bool named = path_exists(path(identity_name));
    const bool equal = file_holds(path(identity_name), identity);
    const bool same = earlier.identity.empty() ? equal : earlier.identity == hash && equal == named;
    if (found.empty()) return false;
    if (named && !equal && earlier.hashes.count(identity_name) == 0)
      throw InputError(path(identity_name) + " was not written here by fibrowave, so not even " +
                       "--overwrite replaces it; move it, or choose another folder");
    if (!same && !options.overwrite)
      throw InputError(folder_ + " already holds other " +
                       (earlier.identity.empty() ? "files" : "results") + ", such as " + found[0] +
                       "; choose another folder, or add --overwrite to replace what fibrowave " +
                       "wrote there");
    return same;
  };
  make_folders(folder_);
  // Leave no trace in a stranger's folder. Listing comes first, as a shard may be starting up.
  const std::vector<std::string> found = list_folder(folder_);
  if (!path_exists(path(OutputRecord::name))) examine(found, {});

  const OutputRecord record(folder_, shared_);
  const OutputRecord::Contents earlier = record.read();
  const bool same = examine(list_folder(folder_), earlier);
  const bool keep = same && (options.shared || !options.overwrite);
  const File::Lock kind = options.shared ? File::Lock::shared : File::Lock::exclusive;
  if ((!keep && !take_presence(File::Lock::exclusive)) || !take_presence(kind))
    throw InputError("another fibrowave is writing to " + folder_ +
                     "; wait for it, or choose another folder");
  OutputRecord::Contents fresh{hash, {}};
  if (!keep) {
    if (earlier.hashes.count(sums_name) != 0) remove_output(folder_, sums_name);
    for (const auto& entry : earlier.hashes)
      if (!options.spared.empty() && starts_with(entry.first, options.spared))
        fresh.hashes.insert(entry);
      else
        remove_output(folder_, entry.first);
  }
  if (!keep || earlier.identity.empty()) record.replace(fresh);
  write_output(record, folder_, identity_name, identity, hash);
}

bool OutputFolder::take_presence(File::Lock kind) {
  return presence_.emplace(path(presence_name), "a+b").lock(kind);
}

OutputFolder::~OutputFolder() {
  try {
    const OutputRecord record(folder_, shared_);
    const bool last = take_presence(File::Lock::exclusive);
    presence_.reset();
    if (last) remove_path(path(presence_name));
  } catch (const std::exception&) {  // an unlocked lock file that stays behind does no harm
  }
}

void OutputFolder::write(const std::string& name, std::string_view bytes) const {
  const std::string hash = sha256(bytes);
  write_output(OutputRecord(folder_, shared_), folder_, name, bytes, hash);
}

void OutputFolder::write_unhashed(const std::string& name, std::string_view bytes) const {
  write_output(OutputRecord(folder_, shared_), folder_, name, bytes, OutputRecord::no_hash);
}

std::optional<std::string> OutputFolder::read(const std::string& name) const {
  if (!path_exists(path(name))) return std::nullopt;
  const OutputRecord record(folder_, shared_);
  std::string bytes = read_file(path(name), UINT64_MAX);
  const std::string hash = record.hash_of(name);
  if (hash != OutputRecord::no_hash && hash != sha256(bytes)) return std::nullopt;
  return bytes;
}

void OutputFolder::remove(const std::string& name) const {
  const OutputRecord record(folder_, shared_);
  if (!record.hash_of(name).empty()) remove_output(folder_, name);
}

OutputStream OutputFolder::stream(const std::string& name) const {
  claim_output(OutputRecord(folder_, shared_), folder_, name);
  return {folder_, shared_, name, "wb"};
}

OutputStream OutputFolder::resume(const std::string& name, const StreamPosition& position) const {
  Sha256 hash;
  if (starts_as(part_of(path(name)), position, hash)) {
    OutputStream result(folder_, shared_, name, "r+b");
    result.file_.truncate(position.length);
    result.hash_ = hash;
    return result;
  }
  if (!starts_as(path(name), position, hash))
    throw InputError("cannot resume: " + part_of(path(name)) +
                     " is missing or has changed; add --overwrite to start again");
  // Work on a copy, so that the finished file outlasts another interruption.
  const bool ours = !OutputRecord(folder_, shared_).hash_of(name).empty();
  if (!ours) OutputRecord(folder_, shared_).add(name, OutputRecord::no_hash);
  OutputStream result = stream(name);
  starts_as(path(name), position, result.hash_, &result.file_);
  return result;
}

void OutputFolder::finish() const {
  const OutputRecord record(folder_, shared_);
  const OutputRecord::Contents noted = record.read();
  OutputRecord::Contents present{noted.identity, {{sums_name, OutputRecord::no_hash}}};
  std::string sums;
  for (const auto& [name, hash] : noted.hashes) {
    const bool finished = path_exists(path(name));
    if (finished || path_exists(part_of(path(name)))) present.hashes[name] = hash;
    if (finished && hash != OutputRecord::no_hash) sums += hash + "  " + name + "\n";
  }
  write_output(record, folder_, sums_name, sums, OutputRecord::no_hash);
  record.replace(present);
}

}  // namespace fibrowave
