import { type Kernel, kernel, WeakformError } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";
import { BATCH, type KernelInput, type LatticeLayout, type LocalLeaf, type Slot } from "../api.js";
import { CHECK_ROW, DOUBLE, type Frame, type Integer, ROW_BYTES, VECTOR_OFFSETS } from "../codegen/frame.js";
import { PAGE_PARAMETERS } from "../codegen/scatter.js";
import type { PagedKernel } from "../compiled-kernel.js";
import { slotsOf } from "../element-tensor.js";
import type { Choices } from "../integral.js";
import type { Specification } from "../specification.js";
import { Tabulator } from "../tables.js";
import { FRAME_BYTES, type LocalArray, transferKernel } from "./lattice.js";
import { matrixSweep } from "./matrix-sweep.js";
import { cellSweep, type Sweep } from "./sweep.js";

/** The geometry registers the macro cell's corners before any other input. */
const CORNERS = 0;

/**
 * The kernel of a cell integral whose entities are macro cells, one to each lane. It copies their values into local
 * arrays, sweeps through the micro cells, and adds the results to a vector. In place of node numbers it takes frames.
 */
export function buildBlockKernel(
  given: Specification,
  choices: Choices,
  cellsPerSide: number,
  isAffine: boolean,
): PagedKernel {
  const specification = { ...given, cells: [{ ...given.cells[0], isAffine, cellsPerSide }] };
  // What is steady from one micro cell to the next is stored, once for each macro cell.
  const changing = { sources: range(given.layouts.length), parameters: [], isPerMicroCell: true };
  const hoisting = { ...choices, changing, storeFactors: true };
  const sweep = matrixSweep(specification, hoisting, cellsPerSide) ?? cellSweep(specification, hoisting, cellsPerSide);
  const { plan, rule } = sweep;
  const layout = layOut(specification, sweep);
  const slots = slotsOf({ ...specification, rank: 1 });
  const tables = memoize(() => plan.tables.build(new Tabulator(rule.weights, [{ points: rule.points }])));
  const page = { kernel: pageKernel(sweep, layout), tables };
  return {
    inputs: [CORNERS, ...sweep.inputs].map((input) => plan.inputs.inputs[input]),
    slots,
    links: sweep.leaves.map((leaf): Slot[] => [slots[0][leaf]]),
    coupledLeaves: [],
    workspaceBytes: plan.workspace.bytes,
    pointCount: plan.pointCount,
    cost: sweep.cost * cellsPerSide ** given.cells[0].cell.dimension,
    reports: sweep.reports,
    storedBytes: 0,
    storedBatch: BATCH,
    into: ({ kind }) => {
      if (kind !== "vector") throw new WeakformError(`A kernel over macro cells has no sink "${kind}".`);
      return page;
    },
  };
}

/** Where a block kernel keeps things in its workspace. */
interface BlockLayout {
  readonly inputs: ReadonlyMap<number, LocalArray>;
  readonly outputs: ReadonlyMap<number, LocalArray>;
  readonly hoisted: { readonly kernel: Kernel; readonly workRow: number } | undefined;
  readonly storedRow: number;
}

function layOut({ cells: [{ cell }], layouts }: Specification, sweep: Sweep): BlockLayout {
  const { workspace, storedBytes, inputs: list } = sweep.plan;
  const ofLeaf = ({ lattice, copies }: LocalLeaf): LocalArray => {
    const layout = lattice as LatticeLayout;
    const rowCount = layout.side ** cell.dimension * copies;
    return { layout, copies, rowCount, firstRow: workspace.allocate(rowCount) };
  };
  const ofInput = (input: number): LocalArray => {
    const { source, leaf } = list.inputs[input] as KernelInput & { kind: "coefficient" };
    return ofLeaf(layouts[source][0].leaves[leaf]);
  };
  return {
    inputs: new Map(sweep.inputs.map((input) => [input, ofInput(input)])),
    outputs: new Map(sweep.leaves.map((leaf) => [leaf, ofLeaf(layouts[0][0].leaves[leaf])])),
    // It gathers the macro cells' corners, if anything, and they are the first input.
    hoisted: sweep.hoisted && {
      kernel: sweep.hoisted.build().kernel,
      workRow: workspace.allocate(sweep.hoisted.workspace.bytes / ROW_BYTES),
    },
    storedRow: workspace.allocate(storedBytes / ROW_BYTES),
  };
}

function pageKernel(sweep: Sweep, layout: BlockLayout): Kernel {
  const { inputs, outputs, hoisted } = layout;
  const parameters = { tables: "i32", work: "i32", sources: "i32", stored: "i32" } as const;
  const microCells = kernel("microCells", parameters, (k, addresses) =>
    sweep.emit({ k, precision: DOUBLE, ...addresses, inputs, outputs }),
  );

  return kernel("assembleBlocks", PAGE_PARAMETERS, (k, { first, end, tables, work, sources, targets }) => {
    const stored = k.let("hoisted", work.add(layout.storedRow * ROW_BYTES));
    const frame = { k, precision: DOUBLE, work, tables, stored };
    const faulty = k.let("faulty", k.constant("i32", -1));
    const body = (batch: Integer): void => {
      const forEachLane = (visit: (entity: Integer, lane: Integer) => void): void =>
        k.for("entity", batch, k.select(batch.add(BATCH).lt(end), batch.add(BATCH), end), (entity) =>
          visit(entity, k.let("lane", work.add(entity.sub(batch).mul(8)))),
        );
      const transfer = (direction: "gather" | "scatter", array: LocalArray, list: Integer, position: number): void =>
        forEachLane((entity, lane) => {
          const frames = k.load("i32", list, 4 * position).add(entity.mul(array.layout.boxes.length * FRAME_BYTES));
          const records = k.load("i32", list, 4 * position + 4);
          k.run(transferKernel(array, direction), frames, records, lane.add(array.firstRow * ROW_BYTES));
        });

      if (hoisted) k.run(hoisted.kernel, batch, tables, work.add(hoisted.workRow * ROW_BYTES), sources, stored);
      for (const [index, array] of [...inputs.values()].entries()) transfer("gather", array, sources, 3 + 2 * index);
      k.run(microCells, tables, work, sources, stored);
      for (const [link, array] of [...outputs.values()].entries()) transfer("scatter", array, targets, 2 * link);
      emitClearing(frame, [...outputs.values()]);
      forEachLane((entity, lane) => {
        const sum = k.load("f64", lane, CHECK_ROW * ROW_BYTES);
        k.if(sum.abs().lt(Infinity).not(), () => k.set(faulty, entity));
      });
    };
    k.for("batch", first, end, body, BATCH);
    return faulty;
  });
}

/** Sets the results back to zero, and leaves their sum in the check row, where a NaN or an infinity in any shows. */
function emitClearing({ k, work }: Frame, arrays: readonly LocalArray[]): void {
  const sums = VECTOR_OFFSETS.map(() => k.let("sum", k.constant("f64x2", 0)));
  for (const { firstRow, rowCount } of arrays) {
    const clear = (offset: Integer): void => {
      const row = k.let("row", work.add(offset));
      for (const [index, half] of VECTOR_OFFSETS.entries()) {
        k.increment(sums[index], k.load("f64x2", row, firstRow * ROW_BYTES + half));
        k.store("f64x2", row, 0, firstRow * ROW_BYTES + half);
      }
    };
    k.for("offset", 0, rowCount * ROW_BYTES, clear, ROW_BYTES);
  }
  for (const [index, half] of VECTOR_OFFSETS.entries())
    k.store("f64x2", work, sums[index], CHECK_ROW * ROW_BYTES + half);
}
