#include "run/output_record.hpp"

#include "formats/text.hpp"

namespace fibrowave {
namespace {

std::mutex record_mutex;

}  // namespace

OutputRecord::OutputRecord(const std::string& folder, bool shared) : among_threads_(record_mutex) {
  const std::string path = join_path(folder, name);
  // The turn comes first, as NFS shows what others wrote only to a file that is opened afterwards.
  if (shared) turn_.emplace(path + ".turn");
  File(path, "ab").close();
  file_.emplace(path, "r+b").lock(File::Lock::wait);
}

std::string OutputRecord::text() const {
  std::string all;
  file_->seek_start();
  for (std::string piece; !(piece = file_->read(1 << 16)).empty();) all += piece;
  return all;
}

OutputRecord::Contents OutputRecord::read() const {
  Contents contents;
  for (const std::string& line : split(text(), '\n')) {
    const std::size_t space = line.find(' ');
    if (space == std::string::npos) continue;
    const std::string first = line.substr(0, space), second = line.substr(space + 1);
    if (first == "fibrowave")
      contents.identity = second;
    else if ((first == no_hash || first.size() == 64) && is_output_name(second))
      contents.hashes[second] = first;
  }
  return contents;
}

std::string OutputRecord::hash_of(const std::string& file) const {
  const std::string text = this->text();
  const std::size_t end = text.rfind(" " + file + "\n");
  if (end == std::string::npos) return "";
  const std::size_t start = text.rfind('\n', end) + 1;
  const std::string hash = text.substr(start, end - start);
  return hash.find(' ') == std::string::npos ? hash : read().hashes[file];  // end of a longer name
}

void OutputRecord::add(const std::string& file, const std::string& hash) const {
  file_->seek_end();
  file_->write("\n" + hash + " " + file + "\n");  // a full disk may have cut the last line short
  file_->seek_end();                              // which hands the line to the system
}

void OutputRecord::replace(const Contents& contents) const {
  std::string text = "fibrowave " + contents.identity + "\n";
  for (const auto& [file, hash] : contents.hashes) text += hash + " " + file + "\n";
  file_->seek_start();  // in place, since the lock belongs to this very file
  file_->write(text);
  file_->truncate(text.size());
}

bool is_output_name(const std::string& name) {
  for (const std::string& part : split(name, '/'))
    if (part.empty() || part[0] == '.') return false;
  return name.find_first_of(std::string_view("\\:\r\n\0", 5)) == std::string::npos;
}

}  // namespace fibrowave
