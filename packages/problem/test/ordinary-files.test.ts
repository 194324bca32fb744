import { expect, test } from "vitest";
import { edited, POISSON, solved } from "./support.js";

const utf16 = (text) => Buffer.from(text, "utf16le");

test.each(
  Object.entries({
    clean: POISSON,
    "a byte-order mark": Buffer.from(`\ufeff${POISSON}`),
    "UTF-16": utf16(`\ufeff${POISSON}`),
    "big-endian UTF-16": utf16(`\ufeff${POISSON}`).swap16(),
    "UTF-16 without a mark": utf16(POISSON),
    "Latin-1": Buffer.from(`# °C\n${edited("k:", "µ:", "k*", "µ*")}`, "latin1"),
    CRLF: POISSON.replaceAll("\n", "\r\n"),
    CR: POISSON.replaceAll("\n", "\r"),
    "no-break spaces": POISSON.replaceAll(" ", "\u00a0"),
    "letter case": edited("Lagrange", "LAGRANGE, variant: Equispaced", "3}", "3, cell: Quadrilateral}"),
    "1e-3 and 1.": edited("0.5", "500e-3", "f: 3", "f: 3.", "degree: 2", "degree: 2."),
    "Fortran's exponents": edited("0.5", "5.0D-01", "degree: 2", "degree: 2.0D+00"),
    "quoted numbers": edited("0.5", "'0.5'", "degree: 2", 'degree: "2"'),
    "Greek names": edited(
      "k:",
      "\u00b5:",
      "k*",
      "\u03bc*",
      "u:",
      "θ:",
      "(u)",
      "(θ)",
      "field: u",
      "field: θ",
      "u*dx",
      "θ*dx",
    ),
    "a Unicode minus": edited("f: 3", "f: −3", "- f*v*dx", "− (−f)*v*dx"),
    "an empty key": `${POISSON}probes:\n# none yet\n`,
    "a document marker": `%YAML 1.1\n---\n${edited("k:", "y:", "k*", "y*")}...\n`,
    "an anchor": edited(
      "- {field: u, region: [left, right], value: 0}",
      "- &held {field: u, region: left, value: 0}\n  - {<<: *held, region: right}",
    ),
    "comments in a folded form": edited("k*inner", ">\n  k*inner", " - f*v*dx", " # diffusion\n  - f*v*dx # load"),
    "comments in a quoted form": edited("k*inner", "'k*inner", " - f*v*dx", " # diffusion\n  - f*v*dx'"),
    "an equation with two sides": edited("- f*v*dx", "== f*v*dx"),
  }),
)("%s gives the clean file's result", async (_, content) => {
  expect((await solved(content)).report.mean).toBeCloseTo(0.5, 12);
});
