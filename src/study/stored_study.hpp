// Reads a study back from its folder, also from one that release 1.0.0 wrote.
#pragma once

#include "study/study.hpp"

namespace fibrowave {

/// The sweep or search that the folder's settings file describes.
Study stored_study(const std::string& folder);

/// Adds the folder's finished runs to the journal. Those of 1.0.0 get nan in the columns that it
/// lacked, and a note that says so.
void read_finished_runs(const std::string& folder, bool with_failures, Journal& journal);

/// That note.
constexpr const char* first_format_note =
    "This run was made by fibrowave 1.0.0, which followed waves only along the midline, and did "
    "not measure the columns after alternans_ms. --overwrite repeats it.";

}  // namespace fibrowave
