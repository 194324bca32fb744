import {
  type Coefficient,
  Dx,
  dot,
  Expression,
  grad,
  indexed,
  jacobian,
  jacobianInverse,
  type Scalar,
  type Terminal,
} from "@weakform/forms";
import { areAlike, sourceDomain, substitute, terminalsOf } from "@weakform/forms/internal";
import { type Mesh, type PointLocations, unitInterval } from "@weakform/mesh";
import { blockOfCell, checkMesh, describeCell } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { cached } from "@weakform/runtime/internal";
import { checkPointwise } from "../data.js";
import { NonFiniteError } from "../paging/bound-kernel.js";
import { functionSpace } from "../spaces/create.js";
import { type Field, field } from "../spaces/field.js";
import { evaluateInCells, valuesAt } from "./evaluate.js";

/** Whether an expression holds something that lies on another mesh. */
export function isForeign({ domains }: Expression, mesh: Mesh): boolean {
  return domains.some((domain) => domain !== mesh);
}

/** Refuses an expression that cannot be read at the points of a mesh. */
export function checkSources(value: Expression, target: Mesh): void {
  checkPointwise(value, false);
  for (const mesh of value.domains.filter((domain) => domain !== target)) {
    checkMesh("Interpolation onto another mesh", mesh);
    if (mesh.geometricDimension === target.geometricDimension) continue;
    throw new InputError(
      `The value's mesh lies in ${mesh.geometricDimension} dimensions, but the target's lies in ${target.geometricDimension}.`,
    );
  }
}

/**
 * Some scalars with a value in place of the coefficient that stood in for it. The value is differentiated along the
 * coefficient's mesh, which may be a surface within the value's own.
 */
export function seenFrom(scalars: readonly Scalar[], standIn: Coefficient, value: Expression): Scalar[] {
  const { mesh } = standIn.space;
  const isTrace = value.domains.some(({ dimension }) => dimension > mesh.dimension);
  const along = (lower: Expression, axis: number): Expression =>
    isTrace ? indexed(dot(dot(grad(lower), jacobian(mesh)), jacobianInverse(mesh)), axis) : Dx(lower, axis);
  return substitute(scalars, (terminal) => {
    if (terminal.source !== standIn) return terminal;
    const entry = new Expression([], [], [value.components[terminal.component]], value);
    return terminal.derivatives.reduce(along, entry).components[0];
  });
}

/**
 * Scalars that hold fields of several meshes. A kernel sees one mesh, so each evaluates its own terminals. These become
 * the entries of a table, a field with one cell for each point, from which a last kernel computes the scalars.
 */
export class MultiMeshValue {
  /** The meshes that the scalars lie on. */
  readonly meshes: readonly Mesh[];
  private readonly terminals: Terminal[] = [];
  private readonly tables = new Map<number, { table: Field; combined: Expression }>();

  /** @param target The mesh whose cells the points belong to. */
  constructor(
    private readonly scalars: readonly Scalar[],
    private readonly target: Mesh,
  ) {
    for (const terminal of terminalsOf(scalars)) {
      if (sourceDomain(terminal.source) && this.columnOf(terminal) < 0) this.terminals.push(terminal);
    }
    this.meshes = [...new Set(this.terminals.map(({ source }) => sourceDomain(source) as Mesh))];
  }

  /** The values by [point][scalar], given where the points lie in each mesh. */
  at(locationsIn: (mesh: Mesh) => PointLocations, time: number | undefined): Float64Array {
    const { meshes, terminals, scalars } = this;
    const [first = this.target] = meshes;
    if (meshes.length <= 1) return valuesAt({ components: scalars }, first, locationsIn(first), { time });
    const count = locationsIn(first).cells.length;
    const { table, combined } = cached(this.tables, count, () => this.newTable(count));
    const entries = table.values;
    for (const mesh of meshes) {
      const components = terminals.filter(({ source }) => sourceDomain(source) === mesh);
      const values = valuesAt({ components }, mesh, locationsIn(mesh), { time });
      for (const [index, terminal] of components.entries()) {
        const column = terminals.indexOf(terminal);
        for (let point = 0; point < count; point++)
          entries[point * terminals.length + column] = values[point * components.length + index];
      }
    }
    const values = evaluateInCells(combined, 0, Float64Array.of(0.5), { time });
    const faulty = values.findIndex((value) => !Number.isFinite(value));
    if (faulty >= 0) throw notFinite(first, locationsIn(first).cells[Math.floor(faulty / scalars.length)]);
    return values;
  }

  private columnOf(terminal: Terminal): number {
    return this.terminals.findIndex((other) => areAlike(terminal, other));
  }

  private newTable(count: number): { table: Field; combined: Expression } {
    const table = field(functionSpace(unitInterval(count), "DG", 0, { shape: [this.terminals.length] }));
    const combined = substitute(this.scalars, (terminal) => table.components[this.columnOf(terminal)] ?? terminal);
    return { table, combined: new Expression([combined.length], [], combined, table) };
  }
}

function notFinite(mesh: Mesh, cell: number): NonFiniteError {
  const block = mesh.blocks[blockOfCell(mesh.blocks, cell)];
  return new NonFiniteError(
    `The value is NaN or infinite in cell ${describeCell(mesh, block, cell - block.offset)}. ` +
      "Look for a division by zero, the logarithm or root of a negative number, or an overflow.",
  );
}
