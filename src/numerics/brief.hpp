// Numbers in error messages.
#pragma once

#include <cstdio>
#include <string>

namespace fibrowave {

inline std::string brief(double x, int digits = 9) {
  char text[32];
  std::snprintf(text, sizeof text, "%.*g", digits, x);
  return text;
}

/// For people: "1.5 GB".
inline std::string format_bytes(double bytes) {
  const char* const units[] = {" bytes", " kB", " MB", " GB", " TB"};
  int unit = 0;
  for (; bytes >= 999.5 && unit < 4; ++unit) bytes /= 1000;
  return brief(bytes, 3) + units[unit];
}

}  // namespace fibrowave
