import type { FiniteElement } from "@weakform/elements";
import type { Expression } from "@weakform/forms";
import { callInto, type PointFunction } from "../data.js";
import type { EntitySet } from "../paging/entity-set.js";
import { KernelMemory } from "../paging/kernel-memory.js";
import { functionSpace } from "../spaces/create.js";
import { type Field, field } from "../spaces/field.js";
import { type Subspace, wholeOf } from "../spaces/function-space.js";
import { checkTurnedFunction } from "../spaces/turned-joins.js";
import { DualBasis } from "./dual-basis.js";
import { type Interpolator, interpolators, type Sampler, type SourceChoice } from "./interpolator.js";

/** How many degrees above the space's own a function is resolved to, in order to differentiate it. */
const DEGREE_MARGIN = 3;

function takesDerivatives(element: FiniteElement): boolean {
  return DualBasis.of(element).derivatives.length > 1;
}

/**
 * A user's JavaScript function, on the cells of some sets. An element that needs its derivatives gets those of a
 * polynomial through nodes of each cell. On a facet, that polynomial depends only on the values on the facet.
 */
export class Callback implements SourceChoice {
  private readonly sampler: Sampler;
  private readonly fit: { field: Field; memory: KernelMemory; interpolators: Interpolator[] } | undefined;
  private time = Number.NaN;

  constructor(
    private readonly fn: PointFunction,
    private readonly part: Subspace,
    sets: readonly EntitySet[],
  ) {
    const { whole, components, shape } = part;
    this.sampler = (x, _, out, start) => callInto(fn, x, this.time, out, start, components.length);
    const elements = components.flatMap(({ leaf }) => whole.leaves[leaf].dofMap.elements).filter(takesDerivatives);
    if (elements.length === 0) return;
    const degree = Math.max(...elements.map((element) => element.degree)) + DEGREE_MARGIN;
    const space = functionSpace(whole.mesh, "DG", degree, { shape });
    const memory = new KernelMemory("the derivatives of a function");
    this.fit = {
      field: field(space),
      memory,
      interpolators: interpolators(memory, wholeOf(space), this.sampler, sets),
    };
  }

  sourceFor(element: FiniteElement): Expression | Sampler {
    return this.fit && takesDerivatives(element) ? this.fit.field : this.sampler;
  }

  /** Turns to a time. Call it before refreshing the memory of the kernels that read the function. */
  refresh(time: number | undefined): void {
    this.time = time ?? Number.NaN;
    checkTurnedFunction(this.part, (x, out) => callInto(this.fn, x, this.time, out, 0, out.length));
    if (!this.fit) return;
    const { values } = this.fit.field;
    this.fit.memory.refresh(time);
    for (const interpolator of this.fit.interpolators) {
      interpolator.forEachCell(() => {
        for (let dof = 0; dof < interpolator.element.dofCount; dof++) {
          for (const copy of interpolator.copies)
            values[interpolator.dofOf(dof, copy)] = interpolator.interpolated(dof, copy);
        }
      });
    }
  }
}
