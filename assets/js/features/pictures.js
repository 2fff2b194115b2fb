// A chart as a 16:9 slide, drawn in the browser where there is no server to draw it.

const [WIDTH, HEIGHT, EDGE] = [960, 540, 24];

// Plotly reads tags in any text.
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function wrapped(text, longest) {
  const lines = [];
  for (const word of text.split(" ")) {
    if (lines.length && lines.at(-1).length + word.length < longest) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines.map(plain);
}

// `words` are those that pages/server/publishing/edition.py lists for a chart.
export async function pictureOf(figure, words, format) {
  const { data, layout } = structuredClone(figure);
  const [title, notes] = [wrapped(words.title, 68), words.notes.flatMap((note) => wrapped(note, 145))];
  const margin = { l: 70, r: EDGE, t: 50 + 28 * title.length, b: 72 + 14 * notes.length };
  const note = (lines, font, place) => ({ text: lines.join("<br>"), font, align: "left", showarrow: false, xref: "paper", yref: "paper", x: 0, xanchor: "left", xshift: EDGE - margin.l, ...place });
  const keyed = data.filter((trace) => words.keyed.includes(trace.name));
  for (const trace of data) trace.showlegend = keyed.includes(trace);
  Object.assign(layout, {
    margin,
    paper_bgcolor: "white",
    showlegend: keyed.length > 0,
    legend: { x: 1.01, y: 1 },
    annotations: [
      ...(layout.annotations ?? []),
      note(title, { size: 22, weight: 700 }, { y: 1, yanchor: "bottom", yshift: 32 }),
      note([plain(words.quantity)], { size: 15, color: "#5A6068" }, { y: 1, yanchor: "bottom", yshift: 6 }),
      note(notes, { size: 11, color: "#5A6068" }, { y: 0, yanchor: "top", yshift: -58 }),
    ],
  });
  const address = await window.Plotly.toImage({ data, layout }, { format, width: WIDTH, height: HEIGHT, scale: format === "png" ? 2 : 1 });
  return (await fetch(address)).blob();
}
