import type { QuadratureRule } from "@weakform/elements";
import { InputError, type Kernel, kernel } from "@weakform/runtime";
import { cached } from "@weakform/runtime/internal";
import type { KernelInput } from "./api.js";
import {
  DOUBLE,
  type Frame,
  type Integer,
  type Lanes,
  type Precision,
  ROW_BYTES,
  type Stage,
  Workspace,
} from "./codegen/frame.js";
import { emitGather } from "./codegen/gather.js";
import { PointwiseStage, type SymbolReader } from "./codegen/pointwise.js";
import { emitNarrowing, emitStoring, interleavedRows } from "./codegen/stored-factors.js";
import { type Graph, inOrder, type Node, type Reading } from "./graph/graph.js";
import type { KernelPoints } from "./kernel-points.js";
import type { InputList } from "./lowering/inputs.js";
import { evaluationCost, planEvaluation } from "./schedules/evaluation.js";
import { TableSet, type Tabulator } from "./tables.js";

type Expansion = Reading & { kind: "expansion" };

const LARGEST_WORKSPACE = 2 ** 30;

/** Costs, in multiply-adds: of gathering a number, of streaming one from main memory, and of the slow operations. */
const GATHER_COST = 4;
const STREAM_COST = 8;
const OPERATION_COSTS: Partial<Record<Node["operation"], number>> = {
  number: 0,
  add: 1,
  sub: 1,
  mul: 1,
  neg: 1,
  abs: 1,
  div: 8,
  sqrt: 12,
  pow: 150,
};
const FUNCTION_COST = 30;

/**
 * The kernel that computes the element tensors of one batch, while it is being put together. It gathers its inputs,
 * evaluates functions at the points, computes the coefficients of the terms, and ends with what the schedules add.
 */
export class Plan implements KernelPoints {
  readonly workspace = new Workspace();
  readonly tables: TableSet;
  readonly pointwise: PointwiseStage;
  readonly pointCount: number;
  readonly fixedPoints?: Tabulator;
  readonly lineRule?: QuadratureRule;
  /** The size, for each batch, of the factors that are kept between runs. */
  storedBytes = 0;
  /** How many entities such a batch has: more than its own, if it stores them for a kernel in single precision. */
  storedBatch: number;
  /** By axis, the row that must hold the micro cell's position within its macro cell, if that is read. */
  readonly positionRows = new Map<number, number>();
  /** The first row of each input that is read. */
  readonly gathered = new Map<number, number>();
  private readonly lastStages: Stage[] = [];

  constructor(
    readonly graph: Graph,
    readonly inputs: InputList,
    points: KernelPoints,
    readonly precision: Precision = DOUBLE,
  ) {
    ({ pointCount: this.pointCount, fixedPoints: this.fixedPoints, lineRule: this.lineRule } = points);
    this.tables = new TableSet(precision !== DOUBLE);
    this.storedBatch = precision.batch;
    // An action in single precision only preconditions one in doubles, which looks for NaN.
    this.pointwise = new PointwiseStage(graph, this.workspace, this.pointCount, precision === DOUBLE);
  }

  /** The first row into which an input is gathered. */
  inputRow(input: number): number {
    const { count, width } = this.inputs.inputs[input];
    return cached(this.gathered, input, () => this.workspace.allocate(count * width));
  }

  /** Adds a stage that runs once the coefficients are known. */
  finishWith(stage: Stage): void {
    this.lastStages.push(stage);
  }

  /** The work for each entity of computing some nodes, or of reading those that `isStored`, in multiply-adds. */
  costOf(roots: readonly Node[], isStored: (node: Node) => boolean = () => false): number {
    return inOrder(roots, isStored).reduce((total, node) => {
      const { symbol, operation, varies } = node;
      const times = varies ? this.pointCount : 1;
      if (isStored(node)) return total + times * STREAM_COST;
      if (symbol) return total + (symbol.kind === "expansion" ? evaluationCost(symbol.table, this) : GATHER_COST);
      return total + times * (OPERATION_COSTS[operation] ?? FUNCTION_COST);
    }, 0);
  }

  /** Has this kernel read `factors` from memory, and returns the plan of the kernel that puts them there. */
  store(factors: readonly Node[]): Plan {
    const writer = new Plan(this.graph, this.inputs, this);
    const first = writer.pointwise.rowsOf(factors);
    const bytes = (writer.workspace.allocate(0) - first) * ROW_BYTES;

    const { pointwise } = this;
    if (this.precision === DOUBLE) {
      writer.finishWith((frame) => emitStoring(frame, first, bytes));
      pointwise.storedRows = new Map(factors.map((node) => [node, writer.pointwise.rowsOf([node]) - first]));
    } else {
      writer.finishWith((frame) => emitNarrowing(frame, first, factors, this.pointCount));
      ({ rows: pointwise.storedRows, stride: pointwise.storedStride } = interleavedRows(factors));
    }
    this.storedBytes = bytes;
    writer.storedBytes = bytes;
    writer.storedBatch = this.storedBatch;
    return writer;
  }

  /**
   * The kernel, and the inputs that it reads, in the order of the list of addresses at `sources`.
   * Unless it `gathers`, its caller must fill the inputs' rows.
   */
  build({ gathers } = { gathers: true }): { kernel: Kernel; inputs: KernelInput[] } {
    const weights = new PointwiseStage(this.graph, this.workspace, 1);
    const expansionRows = new Map<Reading, number>();
    const evaluations = this.planEvaluations(weights, expansionRows);
    for (const symbol of [...weights.symbols(), ...this.pointwise.symbols()]) {
      if (symbol.kind === "datum") this.inputRow(symbol.input);
    }

    const parameters = { entity: "i32", tables: "i32", work: "i32", sources: "i32", stored: "i32" } as const;
    const built = kernel("elementTensors", parameters, (k, { entity, tables, work, sources, stored }) => {
      const frame = { k, work, tables, stored, precision: this.precision };
      const address = (position: number): Integer => k.load("i32", sources, 4 * position);
      for (const [position, [input, row]] of (gathers ? [...this.gathered] : []).entries()) {
        const source = { nodes: address(1 + 2 * position), records: address(2 + 2 * position), entity };
        emitGather(frame, this.inputs.inputs[input], row, source);
      }
      const read = this.symbolReader(frame, k.let("parameters", address(0)), expansionRows);
      weights.emit(frame, read);
      if (evaluations.length > 0) k.comment("Evaluate functions at the points");
      for (const stage of evaluations) stage(frame);
      this.pointwise.emit(frame, read);
      for (const stage of this.lastStages) stage(frame);
    });
    if (this.workspace.bytes > LARGEST_WORKSPACE) {
      const size = (this.workspace.bytes / 2 ** 30).toFixed(1);
      throw new InputError(
        `This form needs ${size} GiB of scratch memory for its element tensors, and the limit is 1 GiB. ` +
          "Lower the degree of the elements or of the quadrature.",
      );
    }
    return { kernel: built, inputs: [...this.gathered.keys()].map((input) => this.inputs.inputs[input]) };
  }

  private planEvaluations(weights: PointwiseStage, expansionRows: Map<Reading, number>): Stage[] {
    const groups = new Map<string, Expansion[]>();
    for (const symbol of this.pointwise.symbols()) {
      if (symbol.kind !== "expansion") continue;
      const own = this.inputs.atOwnPoint(symbol);
      if (own) expansionRows.set(symbol, weights.rowsOf([own]));
      else cached(groups, `${symbol.input} ${symbol.copy}`, () => []).push(symbol);
    }
    return [...groups.values()].flatMap((group) => {
      const symbols = group.toSorted((a, b) => (a.table.key < b.table.key ? -1 : 1));
      const { input, copy, table } = symbols[0];
      const from = this.inputs.isTransformed(input)
        ? weights.rowsOf(this.inputs.weights(input, copy))
        : this.inputRow(input) + copy * table.element.dofCount;
      const { stages, rows } = planEvaluation(
        this,
        symbols.map((symbol) => symbol.table),
        from,
      );
      for (const [index, symbol] of symbols.entries()) expansionRows.set(symbol, rows[index]);
      return stages;
    });
  }

  private symbolReader(
    { k, work, tables }: Frame,
    parameters: Integer,
    expansionRows: Map<Reading, number>,
  ): SymbolReader {
    const { vector, splat } = this.precision;
    return (symbol, { lanes, point }) => {
      const atPoint = (key: string, values: (tabulator: Tabulator) => Float64Array): Lanes => {
        const entry = tables.add(point.sub(work).shiftRight(Math.log2(ROW_BYTES)).mul(8));
        return k.load(splat, entry, this.tables.add(key, this.pointCount, values));
      };
      switch (symbol.kind) {
        case "datum":
          return k.load(vector, lanes, (this.inputRow(symbol.input) + symbol.index) * ROW_BYTES);
        case "expansion":
          return k.load(vector, point, (expansionRows.get(symbol) as number) * ROW_BYTES);
        case "weight":
          return atPoint("weights", ({ weights }) => weights);
        case "macroPosition": {
          const { axis } = symbol;
          const along = ({ sides: [{ points }] }: Tabulator): Float64Array =>
            points.filter((_, flat) => flat % (points.length / this.pointCount) === axis);
          const within = atPoint(`points ${axis}`, along);
          const row = cached(this.positionRows, axis, () => this.workspace.allocate(1));
          return k.load(vector, lanes, row * ROW_BYTES).add(within);
        }
        case "parameter":
          return k.load("splat", parameters, 8 * symbol.index);
        case "referenceNormal": {
          const { side, axis } = symbol;
          const component = ({ sides }: Tabulator): number[] => [sides[side].normal?.[axis] ?? Number.NaN];
          return k.load(splat, tables, this.tables.add(`normal ${side} ${axis}`, 1, component));
        }
      }
    };
  }
}
