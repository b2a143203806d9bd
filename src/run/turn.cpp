#include "run/turn.hpp"

#include <chrono>
#include <random>
#include <thread>

#include "fibrowave/error.hpp"
#include "platform/files.hpp"
#include "platform/process.hpp"

namespace fibrowave {
namespace {

/// Empty between the making of the folder and of its token, and if the turn has just ended.
std::string holder_of_turn(const std::string& path) {
  try {
    const std::vector<std::string> tokens = list_folder(path);
    return tokens.empty() ? "" : tokens[0];
  } catch (const std::runtime_error&) {
    return "";
  }
}

}  // namespace

Turn::Turn(std::string path, double patience_seconds) : path_(std::move(path)) {
  std::random_device random;
  token_ = join_path(path_, std::to_string(random()) + "-" + std::to_string(random()));
  std::string seen;
  for (double since = seconds_now(); !create_folder(path_);) {
    if (const std::string holder = holder_of_turn(path_); holder != seen) {
      seen = holder;
      since = seconds_now();
    } else if (seconds_now() > since + patience_seconds) {
      // Only one waiter can remove that token, and a folder that has a token cannot be removed.
      if (!seen.empty() && remove_path(join_path(path_, seen))) break;
      if (seen.empty()) remove_path(path_);
      if (seconds_now() > since + 2 * patience_seconds + 1)
        throw RunError("cannot remove " + path_ + ", which a killed fibrowave has left");
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1 + random() % 20));
  }
  create_folder(token_);
}

Turn::~Turn() {
  if (remove_path(token_)) remove_path(path_);
}

}  // namespace fibrowave
