// The checkpoint format, the same on every platform:
//
//   "fibrowave checkpoint 2\n"
//   the SHA-256 of the run's settings.ini, as 64 hexadecimal digits
//   the state: IEEE 754 doubles, least significant byte first, in the order of docs/running.md
//   the SHA-256 of all the bytes before, as 64 hexadecimal digits
//
// Release 1.0.0 wrote version 1, which differs only in the state. It can still be read.
#pragma once

#include <functional>
#include <string>

#include "numerics/archive.hpp"
#include "run/output_folder.hpp"

namespace fibrowave {

using Exchange = std::function<void(Archive&)>;

/// Adds the eight bytes that stand for `value` in a checkpoint.
void append_double(std::string& bytes, double value);

/// Both functions work in small pieces, so a checkpoint needs no memory beside the state.
void save_checkpoint(OutputStream file, const std::string& settings_text, const Exchange& exchange);

/// A checkpoint that is damaged, of an unknown version or of other settings is an InputError.
void restore_checkpoint(const std::string& path, const std::string& settings_text,
                        const Exchange& exchange);

}  // namespace fibrowave
