#include "formats/vtk.hpp"

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

std::string vtk_file(const std::string& type, const std::string& attributes,
                     const std::string& body) {
  return "<?xml version=\"1.0\"?>\n<VTKFile type=\"" + type +
         "\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<" + type +
         attributes + ">\n" + body + "</" + type + ">\n</VTKFile>\n";
}

/// The length in bytes and then the values, little-endian on every machine.
std::string vtk_binary(const std::vector<double>& values) {
  std::string bytes;
  bytes.reserve(8 * values.size() + 8);
  const auto put = [&](std::uint64_t word) {
    for (int shift = 0; shift < 64; shift += 8) bytes += static_cast<char>(word >> shift);
  };
  put(8 * values.size());
  // Processors differ in the sign and payload of the NaN that they produce.
  for (const double value : values) put(std::isnan(value) ? 0x7FF8000000000000 : to_bits(value));
  return base64(bytes);
}

}  // namespace

std::string vti_text(const std::array<std::size_t, 3>& nodes, const std::array<double, 3>& step_mm,
                     const std::vector<VtkArray>& arrays) {
  std::string extent;
  for (const std::size_t count : nodes) extent += " 0 " + std::to_string(count - 1);
  extent = "Extent=\"" + trim(extent) + "\"";
  std::string body = "<Piece " + extent + ">\n<PointData";
  if (!arrays.empty()) body += " Scalars=\"" + escape_markup(arrays[0].name) + "\"";
  body += ">\n";
  for (const VtkArray& array : arrays) {
    if (array.values.size() != nodes[0] * nodes[1] * nodes[2])
      throw RunError("the field " + array.name + " does not have one value per node");
    body += "<DataArray type=\"Float64\" Name=\"" + escape_markup(array.name) +
            "\" format=\"binary\">\n" + vtk_binary(array.values) + "\n</DataArray>\n";
  }
  const std::string spacing =
      join({format_number(step_mm[0]), format_number(step_mm[1]), format_number(step_mm[2])}, " ");
  return vtk_file("ImageData", " Whole" + extent + " Origin=\"0 0 0\" Spacing=\"" + spacing + "\"",
                  body + "</PointData>\n</Piece>\n");
}

std::string pvd_text(const std::vector<VtkFrame>& frames) {
  std::string body;
  for (const VtkFrame& frame : frames)
    body += "<DataSet timestep=\"" + format_number(frame.t_ms) + "\" file=\"" +
            escape_markup(frame.file) + "\"/>\n";
  return vtk_file("Collection", "", body);
}

}  // namespace fibrowave
