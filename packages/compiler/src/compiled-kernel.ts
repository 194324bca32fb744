import type { QuadratureRule, ReferenceCell } from "@weakform/elements";
import type { Kernel } from "@weakform/runtime";
import { cached } from "@weakform/runtime/internal";
import type { BlockReport, CellKind, KernelInput, Placement, Sink, Slot } from "./api.js";
import type { Precision } from "./codegen/frame.js";
import { pageKernel } from "./codegen/scatter.js";
import type { ElementTensor } from "./element-tensor.js";
import { Graph } from "./graph/graph.js";
import { determinant } from "./graph/matrices.js";
import type { Plan } from "./plan.js";
import { type SidePoints, type TableSet, Tabulator } from "./tables.js";

/** A kernel that takes a page of entities to one sink. */
export interface PageKernel {
  /**
   * Takes `first`, `end`, `tables`, `work`, `sources`, `targets` and `stored`, and returns an entity whose integrand is not
   * finite, or -1. `sources` is the address of a list of addresses: that of the parameters, then for each input those of
   * the entities' node numbers and of the records.
   */
  readonly kernel: Kernel;
  /** The contents of `tables` for entities that lie alike, with one placement for each side; none for a cell integral. */
  tables(placements: readonly Placement[]): Float64Array;
}

/** A kernel as the assembler sees it, whether its entities are cells, facets or macro cells. */
export type PagedKernel = Pick<CompiledKernel, keyof CompiledKernel>;

/** What a kernel was compiled for. */
interface Circumstances {
  readonly cells: readonly CellKind[];
  readonly slots: readonly (readonly Slot[])[];
  readonly rule: QuadratureRule;
  readonly cost: number;
  readonly reports: readonly BlockReport[];
}

/** The compiled element tensors of one integral on one kind of cell. It knows no mesh. */
export class CompiledKernel {
  /** The arrays that it gathers its data from. */
  readonly inputs: readonly KernelInput[];
  /** For each argument, the slots along its axis of the element tensor. */
  readonly slots: readonly (readonly Slot[])[];
  /** The combinations of slots, one for each argument, that hold any entries. */
  readonly links: readonly (readonly Slot[])[];
  /** For a bilinear form: the leaves within which some entry joins two different copies. */
  readonly coupledLeaves: readonly number[];
  /** The size of the scratch memory at `work`, which must start as zeros and serve this kernel alone. */
  readonly workspaceBytes: number;
  /** The quadrature points in each cell or facet. */
  readonly pointCount: number;
  /** The work for each entity, in multiply-adds, roughly. */
  readonly cost: number;
  /** How each block of the element tensor is computed. */
  readonly reports: readonly BlockReport[];
  /** How many bytes of factors each batch keeps at `stored`. */
  readonly storedBytes: number;
  /** How many entities such a batch has. A page starts at a multiple of that within its run. */
  readonly storedBatch: number;
  private readonly precision: Precision;
  private readonly elementTensors: Kernel;
  private readonly tableSet: TableSet;
  private readonly facetPoints = new Map<string, SidePoints>();
  private readonly pageKernels = new Map<string, PageKernel>();

  /** @internal */
  constructor(
    plan: Plan,
    private readonly tensor: ElementTensor,
    private readonly circumstances: Circumstances,
    /** The kernel that stores this one's steady factors. It must run first, and again whenever their inputs change. */
    readonly factors?: CompiledKernel,
  ) {
    this.reports = circumstances.reports;
    this.storedBytes = plan.storedBytes;
    this.storedBatch = plan.storedBatch;
    this.precision = plan.precision;
    ({ kernel: this.elementTensors, inputs: this.inputs } = plan.build());
    this.slots = circumstances.slots;
    this.links = tensor.links.map(({ slots }) => slots);
    this.coupledLeaves = tensor.links.flatMap(({ slots: [test, trial], blocks }) =>
      trial && test.leaf === trial.leaf && blocks.some(({ copies }) => copies[0] !== copies[1]) ? test.leaf : [],
    );
    this.workspaceBytes = plan.workspace.bytes;
    this.pointCount = plan.pointCount;
    this.cost = circumstances.cost;
    this.tableSet = plan.tables;
  }

  /** The kernel with its last stage, which writes to `sink`. */
  into(sink: Sink): PageKernel {
    return cached(this.pageKernels, JSON.stringify(sink), () => {
      const built = new Map<string, Float64Array>();
      const build = (placements: readonly Placement[]): Float64Array => this.tableSet.build(this.tabulator(placements));
      return {
        kernel: pageKernel(this.elementTensors, this.tensor, sink, {
          tableSet: this.tableSet,
          storedBytes: this.storedBytes,
          storedBatch: this.storedBatch,
          precision: this.precision,
        }),
        tables: (placements) =>
          placements.some((placement) => "points" in placement)
            ? build(placements)
            : cached(built, JSON.stringify(placements), () => build(placements)),
      };
    });
  }

  private tabulator(placements: readonly Placement[]): Tabulator {
    const { cells, rule } = this.circumstances;
    if (placements.length === 0) return new Tabulator(rule.weights, [{ points: rule.points }]);
    const sides = placements.map((placement, side) => {
      const find = (): SidePoints => sidePoints(cells[side].cell, placement, rule);
      return "points" in placement
        ? find()
        : cached(this.facetPoints, `${side} ${placement.facet} ${placement.orientation}`, find);
    });
    const [first] = placements;
    const scale = "points" in first ? 1 : facetScale(cells[0].cell, first.facet);
    return new Tabulator(
      rule.weights.map((weight) => weight * scale),
      sides,
    );
  }
}

function sidePoints(cell: ReferenceCell, placement: Placement, rule: QuadratureRule): SidePoints {
  const normal = placement.facet === undefined ? undefined : cell.facetNormal(placement.facet);
  if ("points" in placement) return { points: placement.points, normal };
  const { origin, axes } = cell.entityMap(cell.dimension - 1, placement.facet, placement.orientation);
  const points = new Float64Array(rule.weights.length * cell.dimension).map((_, flat) => {
    const [point, axis] = [Math.floor(flat / cell.dimension), flat % cell.dimension];
    return axes.reduce((sum, along, k) => sum + along[axis] * rule.points[point * axes.length + k], origin[axis]);
  });
  return { points, normal };
}

/** The area of a reference cell's facet over that of the facet's own reference cell. */
function facetScale(cell: ReferenceCell, facet: number): number {
  const frame = [...cell.entityMap(cell.dimension - 1, facet).axes, cell.facetNormal(facet)];
  const numbers = new Graph();
  const matrix = frame.map((row) => row.map((entry) => numbers.number(entry)));
  return Math.abs(determinant(numbers, matrix).value);
}
