import { rgb } from "d3-color";
import { interpolateViridis } from "d3-scale-chromatic";
import { decode } from "fast-png";

const VIRIDIS = Array.from({ length: 256 }, (_, k) => rgb(interpolateViridis(k / 255)));
const DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** The number that a label such as −1.5×10⁻¹² stands for. */
export function numberOf(label) {
  const power = label.replace(/(^|×)10(?=[⁻⁰¹²³⁴-⁹])/, (_, times) => (times ? "e" : "1e"));
  return Number(power.replace(/[⁻−]/g, "-").replace(/[⁰¹²³⁴-⁹]/g, (digit) => DIGITS.indexOf(digit)));
}

/** The lines of text in an SVG, without their markup. */
export function textsOf(svg) {
  return [...svg.matchAll(/<text [^>]*>(.*?)<\/text>/g)].map(([, content]) => content.replace(/<[^>]*>/g, ""));
}

/** The polylines of the paths whose attributes hold some text. */
export function pathsOf(svg, attribute) {
  return [...svg.matchAll(/<path ([^>]*) d="([^"]*)"/g)]
    .filter(([, attributes]) => attributes.includes(attribute))
    .flatMap(([, , commands]) => commands.split("M").slice(1))
    .map((line) => line.match(/\S+ \S+/g).map((pair) => pair.split(" ").map(Number)));
}

/** Reads a picture as a person would: by the place within the plot, from 0 to 1 rightwards and upwards. */
export function reader(picture) {
  const svg = picture.svg({ scale: 0.1 });
  const [x, y, width, height] = svg
    .match(/<image x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)"/)
    .slice(1)
    .map(Number);
  // The image reaches 8 pixels beyond the plot.
  const box = { x: x + 8, y: y + 8, width: width - 16, height: height - 16 };
  const png = decode(picture.png({ scale: 1 }));
  const colorAt = (across, up) => {
    const start = 4 * (Math.floor(box.y + (1 - up) * box.height) * png.width + Math.floor(box.x + across * box.width));
    return Array.from(png.data.subarray(start, start + 3));
  };
  const shareAt = (across, up) => {
    const [red, green, blue] = colorAt(across, up);
    const distances = VIRIDIS.map(({ r, g, b }) => Math.hypot(r - red, g - green, b - blue));
    return distances.indexOf(Math.min(...distances)) / 255;
  };
  const placeOf = ([pageX, pageY]) => [(pageX - box.x) / box.width, 1 - (pageY - box.y) / box.height];
  const linesOf = (attribute) => pathsOf(svg, attribute).map((line) => line.map(placeOf));
  return { svg, texts: textsOf(svg), colorAt, shareAt, linesOf };
}
