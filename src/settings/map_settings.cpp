#include "settings/map_settings.hpp"

#include <cstdio>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "medium/patterns.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {

// clang-format off
const std::array<MapKind, 4> map_kinds = {{
    {MapKind::conductivity, "tissue.conductivity_map", &Problem::conductivity_scale, 0, 1000, "grid or image (white is 1) that scales the conductivity; 0 is a hole"},
    {MapKind::fibroblasts, "fibroblast.map", &Problem::fibroblast_count, 0, 1000, "grid of counts, a row per y, or image in which white is fibroblast.count"},
    {MapKind::fibres, "tissue.fibre_map", &Problem::fibre_angle_deg, -360, 360, "grid of fibre angles in degrees, or image in which white is 180"},
    {MapKind::remodelled, "tissue.remodelled_map", &Problem::remodelled, 0, 1, "grid or image that is 1 or white where the myocyte's scale_ keys apply"}}};

void add_map_keys(SettingList& t, MapKind::Role role) {
  const MapKind& kind = map_kinds[role];
  const std::string key = kind.key;
  t.map(key, kind.help);
  t.optional(key + "_threshold", "none", -1e6, 1e6, "a grey level (0 to 1) or number from which on the map is white, and below which it is black");
  t.flag(key + "_invert", false, "exchange black and white");
  if (role != MapKind::remodelled) {
    t.optional(key + "_low", "auto", kind.least, kind.most, "value for black, or for a grid's least number");
    t.optional(key + "_high", "auto", kind.least, kind.most, "value for white, or for a grid's greatest number");
  }
  t.text(key + "_labels", "none", "a value for each number or colour, as in 1=1 2=0 or 0xFF0000=0 other=1");
}
// clang-format on

namespace {

double stored_level(const GridFile& file, std::size_t cell) {
  return file.is_image ? std::round(file.value(cell) * file.white) : file.value(cell);
}

bool is_grey(std::uint32_t colour) { return colour == (colour & 0xff) * 0x010101; }

void read_labels(const std::string& key, const std::string& text, MapReading& reading) {
  reading.other = no_value;
  std::set<std::string> named;
  for (const std::string& entry : split(replace_all(lower(text), ",", " "), ' ')) {
    if (entry.empty()) continue;
    const std::vector<std::string> sides = split(entry, '=');
    if (sides.size() != 2)
      throw InputError(key + " has " + in_quotes(entry) + ", which is not label=value");
    const std::string& name = sides[0];
    const double value = require_number(sides[1], "a value in " + key);
    if (!named.insert(name).second) throw InputError(key + " names " + name + " twice");
    if (name == "other") {
      reading.other = value;
    } else if (!starts_with(name, "0x")) {
      const auto label = parse_number(name);
      if (!label)
        throw InputError(key + " has the label " + in_quotes(name) +
                         ", which is not a number, a colour such as 0xFF0000, or other");
      reading.labels.push_back({false, *label, value});
    } else if (name.size() != 8 || name.find_first_not_of("0123456789abcdef", 2) < 8) {
      throw InputError(key + " has the colour " + in_quotes(name) + ", which is not 0xRRGGBB");
    } else if (!reading.file->is_image) {
      throw InputError(key + " names a colour, but the map is a grid of numbers");
    } else {
      reading.labels.push_back({true, static_cast<double>(std::stoul(name, nullptr, 16)), value});
    }
  }
  if (reading.labels.empty()) throw InputError(key + " names no label");
}

}  // namespace

bool MapReading::is_classified() const { return !labels.empty() || !std::isnan(threshold); }

double MapReading::value(std::size_t cell) const {
  for (const Label& entry : labels)
    if (entry.label == (entry.is_colour ? file->colour(cell) : stored_level(*file, cell)))
      return entry.value;
  if (!labels.empty()) return other;
  const double level = file->value(cell);
  if (!scaled) return level;
  const double white = !std::isnan(threshold) ? level >= threshold
                       : lightest > darkest   ? (level - darkest) / (lightest - darkest)
                                              : level > 0;
  const double share = inverted ? 1 - white : white;
  return share == 1 ? high : low + share * (high - low);
}

MapReading map_reading(const Settings& settings, const MapKind& kind) {
  const std::string key = kind.key;
  MapReading reading{settings.shared_map(key)};
  if (!reading.file) return reading;
  const GridFile& file = *reading.file;
  if (const std::string& labels = settings.text(key + "_labels"); labels != "none") {
    read_labels(key + "_labels", labels, reading);
    return reading;
  }
  reading.threshold = settings.number(key + "_threshold");
  reading.inverted = settings.flag(key + "_invert");
  const bool ranged = kind.role != MapKind::remodelled;
  const double low = ranged ? settings.number(key + "_low") : no_value,
               high = ranged ? settings.number(key + "_high") : no_value;
  const bool black_to_white = file.is_image || reading.is_classified();
  reading.scaled = black_to_white || reading.inverted || !std::isnan(low) || !std::isnan(high);
  if (!black_to_white) {
    reading.darkest = reading.lightest = file.value(0);
    for (std::size_t i = 0; i < file.size(); ++i) {
      reading.low = reading.darkest = std::min(reading.darkest, file.value(i));
      reading.high = reading.lightest = std::max(reading.lightest, file.value(i));
    }
  } else if (kind.role == MapKind::fibres) {
    reading.high = 180;
  } else if (kind.role == MapKind::fibroblasts && std::isnan(high)) {
    reading.high = settings.number("fibroblast.count");
    if (reading.high == 0)
      throw InputError(std::string(file.is_image ? "an image" : "a threshold") +
                       " in fibroblast.map needs fibroblast.count, the count for white");
  }
  if (!std::isnan(low)) reading.low = low;
  if (!std::isnan(high)) reading.high = high;
  return reading;
}

void read_map(const Settings& settings, const MapKind& kind, Problem& problem) {
  const MapReading reading = map_reading(settings, kind);
  if (!reading.file) return;
  const GridFile& file = *reading.file;
  for (std::size_t i = 0; i < file.size(); ++i) {
    const double value = reading.value(i);
    if (value >= kind.least && value <= kind.most) continue;
    const std::size_t row = file.is_image ? file.rows - i / file.columns : i / file.columns + 1;
    const std::string key = kind.key, place = " in row " + std::to_string(row) + ", column " +
                                              std::to_string(i % file.columns + 1) +
                                              (file.is_image ? " of its image" : " of its grid");
    if (std::isnan(value))
      throw InputError(key + " has " + label_of(file, i) + place + ", which " + key +
                       "_labels does not name; add it, or other=VALUE");
    throw InputError(key + " has " + format_number(value) + place + ", outside " +
                     format_number(kind.least) + " to " + format_number(kind.most) + "; " + key +
                     "_labels or " + key + "_threshold can turn it into values");
  }
  problem.*kind.pattern = pixel_pattern(problem.size_mm, file.columns, file.rows);
  (problem.*kind.pattern).lookup = [reading](std::size_t cell) { return reading.value(cell); };
}

std::string label_of(const GridFile& file, std::size_t cell) {
  if (!file.is_image || is_grey(file.colour(cell))) return format_number(stored_level(file, cell));
  char text[16];
  std::snprintf(text, sizeof text, "0x%06X", static_cast<unsigned>(file.colour(cell)));
  return text;
}

}  // namespace fibrowave
