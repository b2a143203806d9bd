// Maps from CSV and PGM, whose files are short enough to stand here.
#include <doctest.h>

#include "formats/grid_file.hpp"
#include "formats/refusals.hpp"

namespace fibrowave {
namespace {

using std::string_literals::operator""s;

TEST_CASE("grid: the first row of a CSV is y = 0, however it was saved") {
  for (const std::string saved : {
           "0,1.5,2\n3,4,5\n", "Map 7\nx0,x1,x2\n0,1.5,2\n3,4,5\n\n",
           "Counts;2024\n0;1,5;2\n3;4;5\n", "0 1.5  2\r\n3 4 5\r\n",
           "# c\n0\t1.5\t2\n# c\n3\t4\t5 # top\n",
           ",0,1,2\n0,0,1.5,2\n1,3,4,5\n",                             // pandas
           "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1.5,2\n\"2\",3,4,5\n",  // R
       }) {
    CAPTURE(saved);
    const GridFile grid = parse_grid(saved, "f");
    CHECK(grid.columns == 3);
    CHECK(values_of(grid) == std::vector<double>{0, 1.5, 2, 3, 4, 5});
    CHECK_FALSE(grid.is_image);
    CHECK(grid.notes.empty());
  }
}

TEST_CASE("grid: no faulty row or column is skipped or filled in") {
  check_refusals(
      parse_grid,
      {
          {"O,1,2\n3,4,5\n", "f:1: column 1: 'O' is not a number"},
          {"0,1,2\n3,,5\n", "f:2: column 2: a number is missing"},
          {"0,1,2\n3,nan,5\n", "f:2: column 2: 'nan' is not a finite"},
          {"0,1,2\n3,4\n", "f:2: this row has 2 values"},
          {",0,4\n,2,8\n", "f:1: column 1: a number is missing"},
          {",0,1\n,2,8\n", "f:1: column 1: a number is missing"},
          {"\t0\t4\n\t2\t8\n", "f:1: column 1: a number is missing"},
          {",5,1\n0,4,5\n1,4,5\n", "f:1: column 1: a number is missing"},
          {"y,0,1\n0,4,5\n", "f:1: column 1: 'y' is not a number. A map holds values only"},
          {"0,4\n,\n2,8\n", "f:2: this row of the map is empty"},
          {"0\t4\n\t\n2\t8\n", "f:2: this row of the map is empty"},
          {"5\n\"\"\n7\n", "f:2: this row of the map is empty"},
          {"5\n2\n\n7\n", "f:3: this row of the map is empty"},
          {",0,1\n0,4,5\n2,4,5\n", "f:3: the header starts with an empty cell"},
          {",a,b\n0.5,4,5\n1,4,5\n", "f:2: the header starts with an empty cell"},
          {",0,1\n0,4,5\n1,,\n", "f:3: "},
          {"x,y,count\n0,0,5\n1,0,5\n", "f:1: by this header the first column holds"},
          {"words\n", "f holds no row of numbers"},
      });
}

TEST_CASE("grid: what could be a gap or a label gets a note with its place") {
  for (const auto& [saved, note] : std::vector<std::pair<std::string, std::string>>{
           {"0,1,2\n7,0,4\n", "f:1: the first row looks like labels"},
           {"0,1\n7,0\n", "f:1: the first row looks like labels"},
           {"0.05,0.15,0.25\n7,0,4\n", "f:1: the first row looks like labels"},
           {"1,7,0\n2,0,4\n3,3,3\n", "f:1: the first column looks like labels"},
           {"id,a,b\n0,7,0\n1,0,4\n2,3,3\n", "f:2: the first column looks like labels"},
           {"0,1,2,5,10\n7,0,4,4,1\n", "f:1: the first row looks like labels"},
           {"0,1,2\n0,4,8\n0,4,8\n", "f:1: the first row looks like labels"},
           {"0,0,7\n0,1,0\n0,2,4\n1,0,3\n1,1,3\n1,2,0\n", "f:1: the first two columns look like"},
           {"0,0,7\n1,0,0\n0,1,4\n1,1,3\n0,2,3\n1,2,0\n", "f:1: the first two columns look like"},
           {"#VALUE!,#REF!\n7,0\n", "f:1: this row has no numbers"},
           {"7,0,\n0,4,\n", "f:1: column 3 is empty"},
           {",,\n7,0,4\n", "f:1: this row has no numbers"},
           {"NA,NA,NA\n7,0,4\n", "f:1: this row has no numbers"},
           {"7,0,4\n,,\n", "f:2: this row is empty"},
           {"7,0\n\n0,4\n", "f:2: this blank line is skipped"},
           {"7,0\n\n0,4\n1,1\n", "f:2: this blank line is skipped"},
           {"7,0\n0,4\n\n1,1\n", "f:3: this blank line is skipped"},
           {"P5 2 1 255 \n\x80\n", "f: the file is longer than 2 x 1 pixels need"},
       }) {
    const std::string text = saved, notes = join(parse_grid(saved, "f").notes, "\n");
    CAPTURE(text);
    CHECK(notes.substr(0, note.size()) == note);
  }
  // A gradient, and a blank line after every row.
  for (const char* plain :
       {"0,1,2\n0,1,2\n", "0,1,2\n1,2,3\n2,3,4\n", "0,1,2\n", "7,0\r\r\n0,4\r\r\n1,1\r\r\n"})
    CHECK(parse_grid(plain, "f").notes.empty());
}

TEST_CASE("grid: the top row of a PGM image is the largest y") {
  for (const std::string& image :
       {"P2 # c\r\n2 2\r\n40\r\n0 10\r\n20 40\r\n"s, "P5\n# c\n2 2\n40\n\0\x0A\x14\x28"s,
        "P5 2 2 40#c\n\0\x0A\x14\x28"s, "P5 2 2 1024\n\0\0\1\0\2\0\4\0"s}) {
    const GridFile grid = parse_grid(image, "f");
    CHECK(values_of(grid) == std::vector<double>{0.5, 1, 0, 0.25});
    CHECK(grid.is_image);
  }
  CHECK(parse_grid("P5\n4 1\n255#c\n\x80\xff\x20\x0a", "f").samples ==
        std::vector<std::uint8_t>{128, 255, 32, 10});
}

TEST_CASE("grid: a faulty image, or one of another format, gets its cause or advice") {
  check_refusals(
      parse_grid,
      {
          {"P2 2 1 9\n1 10\n", "f:2: a pixel must be a whole number from 0 to 9"},
          {"P2 1 1 9\n1 1\n", "f:2: the file holds more than 1 x 1"},
          {"P5 90000 90000 255\nab", "f: the file is too short for 90000 x 90000"},
          {"P5 1 1 255#", "f: the file is too short"},
          {"P6 1 1 255\nabc", "f: of the Netpbm images only PGM"},
          {"\xFF\xD8\xFF\xE0", "f is a JPEG image; save it as PNG"},
          {"II*\0\x08\0"s, "f is a TIFF image; save it as PNG"},
          {"MM\0*\0\0"s, "f is a TIFF image"},
          {"MATLAB 5.0 MAT-file", "f is a MATLAB .mat file; save the matrix with"},
          {"\x89HDF\r\n\x1A\n\1", "f:3: not a text file (it holds control character 1); a map is"},
          {"PK\3\4 arr_0.npy", "f is a NumPy .npz archive"},
      });
}

}  // namespace
}  // namespace fibrowave
