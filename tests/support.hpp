// What many tests need: a scratch folder, the built program, and the files of the checkout.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <random>
#include <string>
#include <vector>

#include "fibrowave/error.hpp"
#include "formats/text.hpp"
#include "platform/files.hpp"
#include "platform/system.hpp"

namespace fibrowave {

inline std::string source_path(const std::string& name = "") {
  return join_path(absolute_path(FIBROWAVE_SOURCE_DIR), name);
}

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

/// The message of the Error that `action` throws, or "" if it throws none.
template <class Error = InputError, class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

/// A new, empty folder that is removed with all it holds at the end of its scope.
class ScratchFolder {
 public:
  ScratchFolder() {
    std::random_device random;
    do
      root_ =
          std::filesystem::temp_directory_path() / ("fibrowave-test-" + std::to_string(random()));
    while (!std::filesystem::create_directory(root_));
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  std::string path() const { return plain_string(root_.generic_u8string()); }
  std::string path(const std::string& name) const { return join_path(path(), name); }
  std::string read(const std::string& name) const { return read_file(path(name)); }
  bool has(const std::string& name) const { return path_exists(path(name)); }
  /// Makes the sub-folders that `name` needs, and returns the file's path.
  std::string write(const std::string& name, const std::string& bytes) const {
    make_folders(parent_path(path(name)));
    File file(path(name), "wb");
    file.write(bytes);
    file.close();
    return path(name);
  }

 private:
  std::filesystem::path root_;
};

struct ProgramResult {
  int status;  ///< 128 + N after signal N.
  std::string out, err;
};

inline std::string shell_word(const std::string& word) {
  return "'" + replace_all(word, "'", "'\\''") + "'";
}

/// The shell command that runs the built program with these arguments.
inline std::string program_command(const std::vector<std::string>& arguments) {
  std::string command = shell_word(absolute_path(FIBROWAVE_PROGRAM));
  for (const std::string& argument : arguments) command += " " + shell_word(argument);
  return command;
}

/// Runs a command of the POSIX shell, in `folder` if one is given.
inline ProgramResult run_shell(const std::string& command, const std::string& folder = ".") {
  const ScratchFolder capture;
  const std::string line = "(cd " + shell_word(folder) + " && {\n" + command + "\n}) </dev/null >" +
                           shell_word(capture.path("out")) + " 2>" +
                           shell_word(capture.path("err")) + "; echo $? >" +
                           shell_word(capture.path("status"));
  if (std::system(line.c_str()) != 0) throw RunError("the shell could not run " + command);
  return {std::stoi(capture.read("status")), capture.read("out"), capture.read("err")};
}

inline ProgramResult run_program(const std::vector<std::string>& arguments,
                                 const std::string& folder = ".") {
  return run_shell(program_command(arguments), folder);
}

}  // namespace fibrowave
