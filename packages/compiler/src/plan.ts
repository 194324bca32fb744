import { cached, InputError, type Kernel, kernel } from "@weakform/runtime";
import type { KernelInput } from "./api.js";
import { Contraction } from "./codegen/contraction.js";
import { type Frame, type Integer, ROW_BYTES, type Stage, Workspace } from "./codegen/frame.js";
import { emitGather } from "./codegen/gather.js";
import { PointwiseStage, type SymbolReader } from "./codegen/pointwise.js";
import type { Graph, Reading } from "./graph/graph.js";
import type { InputList } from "./lowering/inputs.js";
import { type BasisTable, TableSet, type Tabulator } from "./tables.js";

type Expansion = Reading & { kind: "expansion" };

const LARGEST_WORKSPACE = 2 ** 30;

/**
 * The kernel that computes the element tensors of one batch, while it is being put together. It gathers its inputs,
 * evaluates functions at the points, computes the coefficients of the terms, and ends with what the schedules add.
 */
export class Plan {
  readonly workspace = new Workspace();
  readonly tables = new TableSet();
  readonly pointwise: PointwiseStage;
  private readonly gathered = new Map<number, number>();
  private readonly lastStages: Stage[] = [];

  /** @param fixedPoints Tabulates at the kernel's points, if those are the same for every entity. */
  constructor(
    readonly graph: Graph,
    readonly inputs: InputList,
    readonly pointCount: number,
    readonly fixedPoints?: Tabulator,
  ) {
    this.pointwise = new PointwiseStage(graph, this.workspace, pointCount);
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

  /** The kernel, and the inputs that it reads, in the order of the list of addresses at `sources`. */
  build(): { kernel: Kernel; inputs: KernelInput[] } {
    const weights = new PointwiseStage(this.graph, this.workspace, 1);
    const expansionRows = new Map<Reading, number>();
    const evaluations = this.planEvaluations(weights, expansionRows);
    for (const symbol of [...weights.symbols(), ...this.pointwise.symbols()]) {
      if (symbol.kind === "datum") this.inputRow(symbol.input);
    }

    const parameters = { entity: "i32", tables: "i32", work: "i32", sources: "i32" } as const;
    const built = kernel("elementTensors", parameters, (k, { entity, tables, work, sources }) => {
      const frame = { k, work, tables };
      const address = (position: number): Integer => k.load("i32", sources, 4 * position);
      for (const [position, [input, row]] of [...this.gathered].entries()) {
        const source = { nodes: address(1 + 2 * position), records: address(2 + 2 * position), entity };
        emitGather(frame, this.inputs.inputs[input], row, source);
      }
      const read = this.symbolReader(frame, k.let("parameters", address(0)), expansionRows);
      weights.emit(frame, read);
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

  /** One contraction for each copy of each function gives all its derivatives at all points. */
  private planEvaluations(weights: PointwiseStage, expansionRows: Map<Reading, number>): Stage[] {
    const groups = new Map<string, Expansion[]>();
    for (const symbol of this.pointwise.symbols()) {
      if (symbol.kind !== "expansion") continue;
      const own = this.inputs.atOwnPoint(symbol);
      if (own) expansionRows.set(symbol, weights.rowsOf([own]));
      else cached(groups, `${symbol.input} ${symbol.copy}`, () => []).push(symbol);
    }
    return [...groups.values()].map((group) => {
      const symbols = group.toSorted((a, b) => (a.table.key < b.table.key ? -1 : 1));
      const { input, copy, table } = symbols[0];
      const from = this.inputs.isTransformed(input)
        ? weights.rowsOf(this.inputs.weights(input, copy))
        : this.inputRow(input) + copy * table.element.dofCount;
      const contraction = this.evaluation(symbols.map((symbol) => symbol.table));
      const to = this.workspace.allocate(contraction.outputRows);
      for (const [index, symbol] of symbols.entries()) expansionRows.set(symbol, to + index * this.pointCount);
      return (frame) => {
        frame.k.comment(`Evaluate a function in ${table.element.family} at the points`);
        contraction.emit(frame, from, to);
      };
    });
  }

  private evaluation(tables: readonly BasisTable[]): Contraction {
    const { pointCount } = this;
    const { basisCount } = tables[0].element;
    const key = `evaluate ${tables.map((table) => table.key).join(" ")}`;
    return new Contraction(this.tables, key, tables.length * pointCount, basisCount, (tabulator) => {
      const matrix = new Float64Array(tables.length * pointCount * basisCount);
      for (const [index, table] of tables.entries()) {
        const values = tabulator.values(table);
        for (let point = 0; point < pointCount; point++) {
          const first = (index * pointCount + point) * basisCount;
          for (let i = 0; i < basisCount; i++) matrix[first + i] = values[i * pointCount + point];
        }
      }
      return matrix;
    });
  }

  private symbolReader({ k, tables }: Frame, parameters: Integer, expansionRows: Map<Reading, number>): SymbolReader {
    return (symbol, { lanes, point }) => {
      switch (symbol.kind) {
        case "datum":
          return k.load("f64x2", lanes, (this.inputRow(symbol.input) + symbol.index) * ROW_BYTES);
        case "expansion":
          return k.load("f64x2", point, (expansionRows.get(symbol) as number) * ROW_BYTES);
        case "parameter":
          return k.load("splat", parameters, 8 * symbol.index);
        case "referenceNormal": {
          const { side, axis } = symbol;
          const component = ({ sides }: Tabulator): number[] => [sides[side].normal?.[axis] ?? Number.NaN];
          return k.load("splat", tables, this.tables.add(`normal ${side} ${axis}`, 1, component));
        }
      }
    };
  }
}
