#include "run/output_record.hpp"

#include "formats/text.hpp"

namespace fibrowave {

OutputRecord::OutputRecord(const std::string& folder)
    : path_(join_path(folder, name)), lock_(path_, "a+b") {
  lock_.lock(File::Lock::wait);
}

OutputRecord::Contents OutputRecord::read() const {
  Contents contents;
  for (const std::string& line : split(read_file(path_), '\n')) {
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
  const std::string text = read_file(path_);
  const std::size_t end = text.rfind(" " + file + "\n");
  if (end == std::string::npos) return "";
  const std::size_t start = text.rfind('\n', end) + 1;
  const std::string hash = text.substr(start, end - start);
  return hash.find(' ') == std::string::npos ? hash : read().hashes[file];  // end of a longer name
}

void OutputRecord::add(const std::string& file, const std::string& hash) const {
  File record(path_, "ab");
  record.write("\n" + hash + " " + file + "\n");  // a full disk may have cut the last line short
  record.close();
}

void OutputRecord::replace(const Contents& contents) const {
  std::string text = "fibrowave " + contents.identity + "\n";
  for (const auto& [file, hash] : contents.hashes) text += hash + " " + file + "\n";
  File record(path_, "r+b");  // in place, since the lock belongs to this very file
  record.write(text);
  record.truncate(text.size());
  record.close();
}

bool is_output_name(const std::string& name) {
  for (const std::string& part : split(name, '/'))
    if (part.empty() || part[0] == '.') return false;
  return name.find_first_of(std::string_view("\\:\r\n\0", 5)) == std::string::npos;
}

}  // namespace fibrowave
