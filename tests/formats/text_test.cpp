#include "formats/text.hpp"

#include <doctest.h>

#include "formats/ini.hpp"
#include "formats/number.hpp"
#include "formats/sha256.hpp"
#include "numerics/elementary.hpp"
#include "support.hpp"

namespace fibrowave {
namespace {

std::string as_utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text)
    for (const bool high : {big_endian, !big_endian})
      bytes += static_cast<char>(high ? unit >> 8 : unit);
  return bytes;
}

TEST_CASE("text: byte-order marks, UTF-16 and line ends change nothing") {
  const std::string plain = "dx = 1 # \u00B5m \U0001F600\nb\nc\n";
  CHECK(decode_text("\xEF\xBB\xBF" + plain, "f") == plain);
  for (const bool big_endian : {false, true})
    for (const std::u16string mark : {u"", u"\uFEFF"})
      CHECK(decode_text(as_utf16(mark + u"dx = 1 # \u00B5m \U0001F600\r\nb\rc\n", big_endian),
                        "f") == plain);
  CHECK(decode_text({"\xFF\xFE\0\0x\0\0\0", 8}, "f") == "x");
  CHECK(decode_text("# \xB5m \x93q\x94 \x96"
                    "5",
                    "f") == "# \u00B5m \"q\" -5");
}

TEST_CASE("text: typography is undone in values, but not inside names") {
  CHECK(decode_text("\u22121\u00A0\u20132\u200B 1e\u20133 \u2018a\u2019", "f") == "-1 -2 1e-3 'a'");
  CHECK(decode_text("Ann\u2019s 1\u20132.csv", "f") == "Ann\u2019s 1\u20132.csv");
}

TEST_CASE("text: a binary file is named as such") {
  CHECK(contains(error_of([] { decode_text("PK\3\4...", "m.xlsx"); }), "m.xlsx is a workbook"));
  CHECK(contains(error_of([] { decode_text({"abcdef\ngh\0", 10}, "f"); }), "f:2: not a text"));
  CHECK(contains(error_of([] { decode_text("\xFF\xFEx", "f"); }), "cut short"));
}

TEST_CASE("text: markup is escaped, and stray bytes cannot break XML") {
  CHECK(escape_markup("<a b=\"c\">&'") == "&lt;a b=&quot;c&quot;&gt;&amp;&#39;");
  CHECK(escape_markup("\x01\xB5\u00B5") == "\uFFFD\u00B5\u00B5");
}

TEST_CASE("text: the nearest name") {
  const std::vector<std::string> keys = {"time.dt_ms", "tissue.dx_mm", "tissue.width_mm",
                                         "fibroblast.count", "fibroblast.width_mm"};
  CHECK(nearest_name("Fibroblast.cuont", keys) == "fibroblast.count");
  CHECK(nearest_name("count", keys) == "fibroblast.count");
  CHECK(nearest_name("tissue.dt_ms", keys) == "time.dt_ms");
  CHECK(nearest_name("tissue.dx", keys) == "tissue.dx_mm");
  CHECK(nearest_name("fibroblast.width", keys) == "fibroblast.width_mm");
  for (const char* alike : {"Fibroblast.cuont", "count", "tissue.dt_ms", "tissue.dx", "time.dt_s",
                            "tissue.dx_um", "tissue.widht", "fibroblast.count_max"})
    CHECK(nearest_hint(alike, keys) == "; the nearest is " + nearest_name(alike, keys));
  for (const char* unlike : {"banana", "tissue.height_mm", "time.end_ms", "fibroblast.colour", ""})
    CHECK(nearest_hint(unlike, keys) == "");
}

TEST_CASE("number: ordinary magnitudes are plain, and every double reads back") {
  CHECK(format_number(100000) == "100000");
  CHECK(format_number(0.0001) == "0.0001");
  CHECK(format_number(1e-7) == "1e-07");
  CHECK(format_number(-0.0) == "0");
  CHECK(format_number(-no_value) == "nan");
  CHECK(format_rounded(0.72149, 3) == "0.721");
  CHECK(format_rounded(123456.7, 3) == "123457");
  CHECK(format_fixed(-0.001, 2) == "0.00");
  std::mt19937_64 random(1);
  for (int i = 0; i < 5000; ++i) {
    const double x = i % 2 ? from_bits(random()) : std::ldexp(random() >> 11, i % 80 - 70);
    if (std::isfinite(x)) REQUIRE(parse_number(format_number(x)) == x);
  }
}

TEST_CASE("number: 0,01 is never read as 0, nor any other number in part") {
  for (const char* bad :
       {"0,01", "1 mm", "1.2.3", "", ".", "-", "1e", "e5", "0x10", "1e999", "+-1", "1 000"})
    CHECK_FALSE(parse_number(bad));
  CHECK(parse_number(" +.5E1 ") == 5);
  CHECK(parse_number("\u22122000.") == -2000);
  CHECK(contains(error_of([] { require_number("0,01", "dt"); }), "decimal point"));
  CHECK(contains(error_of([] { require_number("inf", "dt"); }), "finite"));
}

TEST_CASE("sha256: agrees with sha256sum around each padding boundary, whole or in pieces") {
  CHECK(sha256("abc") == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  const ScratchFolder scratch;
  Sha256 running;
  std::string bytes, sums;
  for (int length = 0; length < 130; ++length) {
    REQUIRE(running.hex() == sha256(bytes));
    sums += running.hex() + "  " + scratch.write(std::to_string(length), bytes) + "\n";
    bytes += static_cast<char>(length * 37);
    running.add(bytes.substr(length));
  }
  CHECK(run_shell("sha256sum -c " + shell_word(scratch.write("sums", sums))).status == 0);
}

TEST_CASE("ini: sections, dotted keys, comments and quotes") {
  std::string found;
  for (const IniEntry& entry :
       parse_ini("; top\ntime.dt_ms=0.1#c\n\n [ Tissue ] # c\n\tDx_mm\t=\t1 ; c\n"
                 "map = \"a # \"\"b\"\"\" # c\nx.y: C:\\m#2.csv\nlist = 1;2\nnone =",
                 "f"))
    found += entry.where + " " + entry.key + "=" + entry.value + "\n";
  CHECK(found ==
        "f:2 time.dt_ms=0.1\nf:5 Tissue.Dx_mm=1\nf:6 Tissue.map=a # \"b\"\n"
        "f:7 x.y=C:\\m#2.csv\nf:8 Tissue.list=1;2\nf:9 Tissue.none=\n");
}

TEST_CASE("ini: a malformed line is named") {
  for (const std::string bad :
       {"[a", "[]", "[a] b", "word", "word # a=b", "= 1", "a = \"b", "a = 'b' c"})
    CHECK(starts_with(error_of([&] { parse_ini("\n" + bad, "f"); }), "f:2: "));
}

TEST_CASE("ini: any one-line value reads back") {
  std::mt19937_64 random(2);
  for (int i = 0; i < 2000; ++i) {
    std::string value;
    for (auto n = random() % 6; n > 0; --n) value += "a1 #;\"'=\\[/"[random() % 11];
    REQUIRE(parse_ini("k = " + ini_value(value), "f").at(0).value == value);
  }
}

}  // namespace
}  // namespace fibrowave
