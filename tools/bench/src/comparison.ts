import { measureMachine } from "./machine.js";
import { printHeading, printRow } from "./markdown.js";
import { type Contender, DOLFINX, FREEFEM, WEAKFORM } from "./peers.js";
import type { Measurements } from "./timing.js";

/** Which measurements of some cases to set beside which peer's. */
interface Match {
  readonly peer?: Contender;
  readonly keys: readonly string[];
  readonly cases: readonly string[];
}

const MATCHES: readonly Match[] = [
  {
    peer: DOLFINX,
    keys: ["again", "first", "product"],
    cases: [
      "laplace-p1-3d",
      "laplace-p2-3d",
      "laplace-p4-2d",
      "elasticity-p2-3d",
      "maxwell-n2-3d",
      "sipg-p2-2d",
      "neo-hookean-p2-3d",
    ],
  },
  { peer: DOLFINX, keys: ["step"], cases: ["cylinder-mini-step"] },
  { peer: DOLFINX, keys: ["total"], cases: ["r13-pump"] },
  { peer: FREEFEM, keys: ["first"], cases: ["laplace-p1-3d", "elasticity-p1-3d"] },
  { peer: DOLFINX, keys: ["product"], cases: ["laplace-q4-3d-matrix-free"] },
  { peer: DOLFINX, keys: ["total"], cases: ["mesh-and-space-3d", "launch-two-materials", "launch-cylinder-flow"] },
  {
    peer: DOLFINX,
    keys: ["total", "peakMegabytes"],
    cases: [
      "poisson-p1-2d-amg",
      "poisson-p2-3d-amg",
      "elasticity-p2-3d-amg",
      "poisson-p2-2d-direct",
      "poisson-p2-3d-direct",
      "oseen-2d-direct",
    ],
  },
  { keys: ["product", "csrProduct"], cases: ["laplace-q1-2d-blocks", "laplace-q1-3d-blocks"] },
  { keys: ["total", "peakMegabytes"], cases: ["poisson-p1-2d-ten-million"] },
];

function shown(key: string, value: number): string {
  if (key.endsWith("Megabytes")) return `${value} MB`;
  return value < 1 ? `${(1000 * value).toPrecision(3)} ms` : `${value.toPrecision(3)} s`;
}

/** Runs the named cases, or all, and prints Markdown tables of the ratios and of the shares of the machine's limits. */
export function printComparison(names: readonly string[], threads: number): void {
  const ours = new Map<string, Measurements>();
  printHeading("Case", "Unknowns", "Measure", "Weakform", "Peer", "Its value", "Peer ÷ ours");
  for (const { peer, keys, cases } of MATCHES) {
    const chosen = cases.filter((name) => names.length === 0 || names.includes(name));
    const isPresent = chosen.length > 0 && peer?.isInstalled();
    for (const name of chosen) {
      const own = ours.get(name) ?? WEAKFORM.run(name, threads);
      ours.set(name, own);
      const other = isPresent ? peer?.run(name, threads) : undefined;
      for (const key of keys) {
        const beside = other
          ? [shown(key, other[key]), (other[key] / own[key]).toFixed(2)]
          : [peer ? "not installed" : "", ""];
        printRow(name, own.unknowns, key, shown(key, own[key]), peer?.name ?? "", ...beside);
      }
    }
  }
  printShares(ours);
}

function printShares(ours: ReadonlyMap<string, Measurements>): void {
  const machine = measureMachine();
  const giga = (value: number): string => (value / 1e9).toFixed(1);
  printHeading("Case", "Kernel", `Share of ${giga(machine.bytes)} GB/s`, `Share of ${giga(machine.flops)} GFLOP/s`);
  for (const [name, measured] of ours) {
    for (const key of ["again", "product"].filter((kind) => `${kind}Bytes` in measured)) {
      const share = (amount: number, limit: number): string => `${Math.round((100 * amount) / measured[key] / limit)}%`;
      printRow(name, key, share(measured[`${key}Bytes`], machine.bytes), share(measured[`${key}Flops`], machine.flops));
    }
  }
}
