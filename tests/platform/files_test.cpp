#include "platform/files.hpp"

#include <doctest.h>

#include "support.hpp"

namespace fibrowave {
namespace {

TEST_CASE("files: only the first to make a folder is told so") {
  const ScratchFolder folder;
  CHECK(create_folder(folder.path("turn")));
  CHECK_FALSE(create_folder(folder.path("turn")));
  CHECK_THROWS_AS(create_folder(folder.path("missing/turn")), RunError);
}

}  // namespace
}  // namespace fibrowave
