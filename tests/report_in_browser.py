"""Usage: report_in_browser.py FOLDER

Opens FOLDER/report.html in Chromium, alone in an empty folder, and checks what the browser lays out.
"""

import csv
import html
import json
import os
import pathlib
import re
import subprocess
import sys
import tempfile

PROBE = """<script>addEventListener('load', () => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const box = element => element.getBoundingClientRect();
  const outside = (a, b) =>
    a.left < b.left - 1 || a.right > b.right + 1 || a.top < b.top - 1 || a.bottom > b.bottom + 1;
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
                            Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 4;
  const pictures = all('figure > svg');
  const badText = wrong => pictures.flatMap(svg => all('text', svg)
    .filter((text, i, texts) => wrong(text, svg, texts.slice(0, i)))
    .map(text => svg.parentNode.id + ': ' + text.textContent));
  document.title = JSON.stringify({
    figures: pictures.filter(svg => box(svg).height > 50).map(svg => svg.parentNode.id),
    verdicts: all('figure + div td[class]').map(cell => cell.textContent),
    clipped: badText((text, svg) => outside(box(text), box(svg))),
    overlapping: badText((text, _, others) => others.some(other => overlap(box(text), box(other)))),
    dead_links: all('a').filter(a => !document.getElementById(a.hash.slice(1))).map(a => a.href),
    other_files: all('[src], link, image')
      .filter(e => !String(e.href?.baseVal).startsWith('data:')).map(e => e.tagName),
    too_wide: document.documentElement.scrollWidth > innerWidth,
  });
});</script>"""


def laid_out(page, width, probe=PROBE):
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []  # Chromium insists on it
    with tempfile.TemporaryDirectory() as scratch:
        copy = pathlib.Path(scratch, "report.html")
        copy.write_text(page + probe, encoding="utf-8")
        dom = subprocess.run(
            ["chromium", "--headless", *as_root, "--disable-gpu", "--dump-dom", "--no-first-run",
             "--disable-quic", "--disable-component-update", "--disable-sync",
             "--virtual-time-budget=5000",
             "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
             f"--user-data-dir={scratch}/profile", f"--window-size={width},900", copy.as_uri()],
            capture_output=True, encoding="utf-8", check=True, timeout=120).stdout
    return json.loads(html.unescape(re.search("<title>(.*?)</title>", dom).group(1)))


def main(folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    with (folder / "claims.csv").open(encoding="utf-8", newline="") as file:
        verdicts = [claim["verdict"] for claim in csv.DictReader(file)]
    figures = sorted(path.stem for path in folder.glob("*.svg"))
    assert figures and verdicts
    for width in (1280, 500):
        seen = laid_out(page, width)
        assert sorted(seen.pop("figures")) == figures
        assert seen.pop("verdicts") == verdicts
        assert not any(seen.values()), f"at {width} pixels: {seen}"
    print(f"{len(figures)} figures and {len(verdicts)} verdicts are laid out cleanly")


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]))
