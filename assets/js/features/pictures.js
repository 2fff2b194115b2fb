// The figure on screen as a 16:9 slide. It is drawn once, as SVG, from which PNG and PDF are made.

import { address } from "../link/address.js";
import { published } from "../link/published.js";
import { element } from "../page/dom.js";
import { asBase64 } from "./local-files.js";

const [WIDTH, HEIGHT, EDGE] = [960, 540, 24];
const [INK, GREY] = ["#22262B", "#5A6068"];
const FONT = "Arial, Liberation Sans, Helvetica, sans-serif"; // these have the same widths
const FACES = { normal: "LiberationSans-Regular.ttf", bold: "LiberationSans-Bold.ttf" };

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const pair of Object.entries(attributes)) made.setAttribute(...pair);
  made.append(...children);
  return made;
}

// Lines of text that fit the slide, each with its type.
function wrapped(text, size, fill, weight = "normal") {
  const ruler = Object.assign(element("canvas").getContext("2d"), { font: `${weight} ${size}px ${FONT}` });
  const lines = [];
  for (const word of text.split(" ")) {
    const fits = lines.length && ruler.measureText(`${lines.at(-1)} ${word}`).width < WIDTH - 2 * EDGE;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }
  return lines.map((line) => ({ line, height: 1.25 * size, type: { fill, "font-size": size, "font-weight": weight } }));
}

const heightOf = (lines) => lines.reduce((sum, { height }) => sum + height, 0);
const written = (lines, top) => lines.map(({ line, type }, at) => shape("text", { x: EDGE, y: top + heightOf(lines.slice(0, at + 1)), ...type }, line));

// `words` are those that `slide_words` gives, in components/downloads/exhibits.py.
async function drawing(figure, words) {
  const head = [...wrapped(words.title, 23, INK, "bold"), ...wrapped(words.quantity, 16, GREY)];
  const foot = words.notes.flatMap((note) => wrapped(note, 11, GREY));
  const [top, bottom] = [EDGE + heightOf(head), HEIGHT - EDGE / 2 - heightOf(foot)];
  const { data, layout } = structuredClone(figure);
  for (const trace of data) trace.showlegend = words.keyed.includes(trace.name);
  layout.font.family = FONT;
  layout.showlegend = data.some((trace) => trace.showlegend);
  layout.legend = { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemsizing: "constant", traceorder: "normal", maxheight: HEIGHT };
  const size = { width: WIDTH - 2 * EDGE, height: Math.max(bottom - top, 150) };
  const markup = await window.Plotly.toImage({ data, layout }, { format: "svg", imageDataOnly: true, ...size });
  const plot = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
  return shape(
    "svg",
    { width: WIDTH, height: HEIGHT, viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "font-family": FONT },
    shape("title", {}, words.title),
    shape("desc", {}, words.record),
    shape("rect", { width: WIDTH, height: HEIGHT, fill: "white" }),
    shape("g", { transform: `translate(${EDGE} ${top})` }, ...plot.children),
    ...written(head, EDGE / 2),
    ...written(foot, bottom),
  );
}

const svg = (slide) => new Blob([new XMLSerializer().serializeToString(slide)]);

async function painted(slide) {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml;base64,${await asBase64(svg(slide))}` });
  await image.decode();
  const canvas = element("canvas", { width: 2 * WIDTH, height: 2 * HEIGHT });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas;
}

// A canvas writes no metadata, so the record goes in after the 33 bytes of the header, as a chunk
// of text between its length and its CRC-32.
async function png(slide, words) {
  const canvas = await painted(slide);
  const picture = await new Promise((resolve) => canvas.toBlob(resolve));
  const chunk = new TextEncoder().encode(`iTXtDescription\0\0\0\0\0${words.record}`);
  let crc = -1;
  for (const byte of chunk) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit += 1) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  const bytesOf = (number) => Uint8Array.of(number >>> 24, number >>> 16, number >>> 8, number);
  return new Blob([picture.slice(0, 33), bytesOf(chunk.length - 4), chunk, bytesOf(~crc), picture.slice(33)]);
}

// A file of assets/vendor. Those are large, so they are fetched only for a PDF.
async function vendored(name) {
  const reply = await fetch(published ? `data:;base64,${await published.read(published.vendor[name])}` : `${address.base}assets/vendor/${name}`);
  return reply.blob();
}

async function pdf(slide, words) {
  for (const name of window.svg2pdf ? [] : ["jspdf.umd.min.js", "svg2pdf.umd.min.js"]) {
    const src = URL.createObjectURL(new Blob([await vendored(name)], { type: "text/javascript" }));
    await new Promise((onload, onerror) => document.head.append(element("script", { src, onload, onerror })));
  }
  const file = new window.jspdf.jsPDF({ orientation: "landscape", unit: "pt", format: [WIDTH, HEIGHT], compress: true, putOnlyUsedFonts: true });
  file.setDocumentProperties({ title: words.title, subject: words.record });
  for (const [weight, name] of Object.entries(FACES)) {
    file.addFileToVFS(name, await asBase64(await vendored(name)));
    file.addFont(name, "Arial", weight);
  }
  // Where the font lacks a letter, such as a Chinese one, the page holds the browser's picture.
  const { metadata: font } = file.setFont("Arial", "normal").getFont();
  const texts = [...slide.querySelectorAll("text")];
  if (texts.every(({ textContent }) => [...textContent].every((letter) => font.characterToGlyph(letter.codePointAt(0))))) {
    for (const { style } of texts.filter((text) => text.style.fontWeight > 400)) style.fontWeight = "bold";
    await file.svg(slide, { width: WIDTH, height: HEIGHT });
  } else {
    file.addImage(await painted(slide), "PNG", 0, 0, WIDTH, HEIGHT);
  }
  return file.output("blob");
}

export const PICTURES = { svg, png, pdf };

export const pictureOf = async (figure, words, form) => PICTURES[form](await drawing(figure, words), words);
