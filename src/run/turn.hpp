// Taking turns among processes without file locks, which some cluster file systems lack or keep
// within one node. Making a folder is atomic on all of them, so the turn is a folder, and it holds
// a token that names its holder.
#pragma once

#include <string>

namespace fibrowave {

class Turn {
 public:
  /// Waits until `path` can be made. A turn is short, so a holder that has stayed for
  /// `patience_seconds` is taken to have been killed, and one waiter takes its place.
  explicit Turn(std::string path, double patience_seconds = 20);
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn();

 private:
  std::string path_, token_;
};

}  // namespace fibrowave
