#include "formats/shipped.hpp"

#include "fibrowave/error.hpp"
#include "formats/text.hpp"
#include "platform/files.hpp"

namespace fibrowave {
namespace {

struct ShippedPiece {
  const char* name;
  std::string_view bytes;
};

using namespace std::string_view_literals;
const ShippedPiece shipped_pieces[] = {
#include "formats/shipped_files.inc"
};

}  // namespace

std::string read_input(const std::string& path) {
  if (!starts_with(path, built_in(""))) return read_file(path);
  const std::string name = path.substr(built_in("").size());
  std::string bytes;
  for (const ShippedPiece& piece : shipped_pieces)
    if (name == piece.name) bytes += piece.bytes;
  if (bytes.empty())
    throw InputError("there is no " + path + "; the nearest is " +
                     built_in(nearest_name(name, shipped_names(""))));
  return bytes;
}

Table shipped_table(const std::string& name) {
  return parse_table(read_input(built_in(name)), name);
}

std::vector<std::string> shipped_names(const std::string& prefix) {
  std::vector<std::string> names;
  for (const ShippedPiece& piece : shipped_pieces)
    if (starts_with(piece.name, prefix) && (names.empty() || names.back() != piece.name))
      names.emplace_back(piece.name);
  return names;
}

}  // namespace fibrowave
