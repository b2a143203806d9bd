#include "plot/movie.hpp"

#include "formats/number.hpp"
#include "formats/text.hpp"
#include "plot/png.hpp"

namespace fibrowave {
namespace {

constexpr const char* movie_style = R"(<style>
body { font: 15px Helvetica, Arial, sans-serif; display: flex; flex-wrap: wrap; gap: 1em; }
body > div { max-width: 100%; }
div > svg { max-width: 100%; height: auto; }
#still image { image-rendering: pixelated; }
p { display: flex; gap: 1em; align-items: center; margin: 0 10px; }
button { width: 5em; } input { flex: 1; } output { width: 7em; }
</style>
)";

// A frame is decoded before it is shown, or some browsers would flicker.
constexpr const char* movie_player = R"js(
const part = id => document.getElementById(id), slider = part("slider");
const film = part("frames").textContent.trim().split("\n").map(line => line.split(" "));
const cursors = [...document.querySelectorAll("#traces svg svg")].map(frame => {
  const line = frame.appendChild(document.createElementNS(frame.namespaceURI, "line"));
  line.setAttribute("y2", "100%");
  line.setAttribute("stroke", "black");
  return line;
});
let playing = false, shown = -1;
async function show(index) {
  const [time, png] = film[slider.value = shown = index], image = new Image();
  image.src = "data:image/png;base64," + png;
  await image.decode();
  if (shown != index) return;
  document.querySelector("#still image").setAttribute("href", image.src);
  part("time").textContent = time;
  for (const line of cursors)
    for (const x of ["x1", "x2"]) line.setAttribute(x, 100 * time / (endTime || 1) + "%");
}
function play(on) { part("play").textContent = (playing = on) ? "Pause" : "Play"; }
slider.max = film.length - 1;
slider.oninput = () => { play(false); show(+slider.value); };
part("play").onclick = () => play(!playing);
setInterval(() => playing && show((shown + 1) % film.length), 40);
const asked = parseFloat(location.hash.slice(1));
show(Math.max(0, film.findIndex(([time]) => +time >= asked)));
play(isNaN(asked) && !matchMedia("(prefers-reduced-motion)").matches);
</script>
</html>
)js";

}  // namespace

std::string movie_start(const Plot& still, const std::string& time_unit) {
  return "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
         "<meta name=\"viewport\" content=\"width=device-width\">\n<title>" +
         escape_markup(still.title) + "</title>\n" + movie_style + "<div id=\"still\">" +
         plot_svg(still) +
         "<p><button id=\"play\">Play</button><input id=\"slider\" type=\"range\" "
         "aria-label=\"Frame\"><output>t = <span id=\"time\"></span> " +
         escape_markup(time_unit) +
         "</output></p></div>\n<script id=\"frames\" type=\"text/plain\">\n";
}

std::string movie_frame(double time, const PlotPanel& panel) {
  PlotScale colour(panel.colour);
  colour.fit(0);
  return format_number(time) + " " + base64(heat_map_png(panel.heat, colour, 1)) + "\n";
}

std::string movie_end(const Plot& traces, double end_time) {
  return "</script>\n<div id=\"traces\">" + (traces.panels.empty() ? "" : plot_svg(traces)) +
         "</div>\n<script>\nconst endTime = " + format_number(end_time) + ";" + movie_player;
}

}  // namespace fibrowave
