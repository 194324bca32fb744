import { cached } from "@weakform/runtime/internal";
import { together } from "../paging/together.js";
import type { FunctionSpace } from "../spaces/function-space.js";
import { gathered, globalNumbers, localTies, type Remote } from "./across-ranks.js";
import type { Condition, EquationSink, LinearEquation, Link, WallFacet } from "./api.js";
import { ConstrainedFrame, type PartlyFixed } from "./frame.js";
import { type Demand, warnOfOverruled } from "./overruled.js";
import { resolveTies, type Tie } from "./substitution.js";
import { Walls } from "./walls.js";

/** Some conditions as u = P u + g. */
export interface Resolved {
  /** Marks the unknowns whose rows of P are zero. */
  readonly isFixed: Uint8Array;
  /** The vector g. */
  readonly values: Float64Array;
  /** The rows of P that are neither zero nor those of the identity. */
  readonly ties: readonly Tie[];
  readonly remotes: readonly Remote[];
  /** For each unknown that only a curved slip wall constrains, the angle by which its normal may be off; else zero. */
  readonly wallSlack?: Float64Array;
}

/** Merges the equations of some conditions. Where they conflict on one entity, the later condition wins. */
export function resolveConditions(space: FunctionSpace, conditions: readonly Condition[], time?: number): Resolved {
  const equations = new Equations(space);
  together(space.mesh, () => {
    for (const condition of conditions) {
      equations.demands.push({ dofs: [], values: [] });
      condition.emit(equations, time);
    }
  });
  const { isFixed, values, demands } = equations;
  const hasTies = space.mesh.ranks.some(equations.hasTies);
  const entities = hasTies ? equations.resolveEntities() : [];
  // A rank may hold no more of a region than the rim that another condition wins.
  if (!space.sharing && !hasTies) warnOfOverruled(conditions, demands, values);
  if (space.sharing) {
    // Only an unknown's owner is sure to have all the facets around it.
    const flags = new Float64Array(isFixed);
    for (const vector of [flags, values]) space.sharing.update(vector);
    isFixed.set(flags);
  }
  if (!hasTies) return { isFixed, values, ties: [], remotes: [] };

  const { wallSlack } = equations;
  const { ties, remotes } = localTies(space, equations.tiesOfAllRanks(entities));
  for (const { dof, value, columns } of ties) {
    values[dof] = value;
    if (columns.length === 0) isFixed[dof] = 1;
  }
  return { isFixed, values, ties: ties.filter(({ columns }) => columns.length > 0), remotes, wallSlack };
}

/** The equations that conditions have given so far. */
class Equations implements EquationSink {
  readonly isFixed: Uint8Array;
  readonly values: Float64Array;
  /** By condition. */
  readonly demands: Demand[] = [];
  /** Set by `resolveEntities`, if any rank has a curved slip wall. */
  wallSlack: Float64Array | undefined;
  private readonly frames = new Map<number, ConstrainedFrame>();
  private readonly walls = new Walls();
  private readonly links: Link[] = [];

  constructor(private readonly space: FunctionSpace) {
    this.isFixed = new Uint8Array(space.dofCount);
    this.values = new Float64Array(space.dofCount);
  }

  get hasTies(): boolean {
    return this.frames.size > 0 || this.links.length > 0 || !this.walls.isEmpty;
  }

  private get precedence(): number {
    return this.demands.length - 1;
  }

  fix(dof: number, value: number): void {
    this.setValue(dof, value);
    this.demands[this.precedence].dofs.push(dof);
    this.demands[this.precedence].values.push(value);
  }

  local(equation: LinearEquation, group: readonly number[], bend: number): void {
    this.frameOf(group).add(equation, this.precedence, bend);
  }

  wall(facet: WallFacet): void {
    this.walls.add(facet, this.precedence);
  }

  link(link: Link): void {
    this.links.push(link);
  }

  /** Settles the equations within each entity, and gives those of this rank's entities that stay partly free. */
  resolveEntities(): PartlyFixed[] {
    const { isOwned } = this.space.ownership;
    const numbers = globalNumbers(this.space);
    const numbered = (dofs: readonly number[]): number[] => dofs.map((dof) => numbers[dof]);
    const { equations, slack } = this.walls.resolve(this.space);
    for (const { dofs } of this.demands) for (const dof of dofs) slack[dof] = 0;
    this.space.ownership.update(slack);
    if (this.space.mesh.ranks.some(slack.some((angle) => angle > 0))) this.wallSlack = slack;
    for (const { group, precedence, ...equation } of equations) {
      if (equation.dofs.length === group.length) this.frameOf(group).add(equation, precedence);
      else if (isOwned[group[0]])
        this.link({ ...equation, dofs: numbered(equation.dofs), candidates: numbered(group) });
    }
    const frames = [...this.frames.values()];
    const frameAt = new Map(frames.flatMap((frame) => frame.dofs.map((dof) => [dof, frame] as const)));
    for (const [precedence, { dofs, values }] of this.demands.entries()) {
      for (const [k, dof] of dofs.entries())
        frameAt.get(dof)?.add({ dofs: [dof], weights: [1], value: values[k] }, precedence);
    }
    for (const dof of frameAt.keys()) [this.isFixed[dof], this.values[dof]] = [0, 0];
    return frames.flatMap((frame) => {
      const entity = frame.resolve((dof, value) => this.setValue(dof, value));
      return entity && isOwned[entity.dofs[0]] ? { ...entity, dofs: numbered(entity.dofs) } : [];
    });
  }

  /** A chain of links may run through any ranks, so each resolves them all. */
  tiesOfAllRanks(entities: readonly PartlyFixed[]): Tie[] {
    const { ranks } = this.space.mesh;
    const links = gathered(ranks, this.links);
    const owned = [...new Set(links.flatMap(({ dofs }) => dofs))].filter(
      (number) => number % ranks.size === ranks.rank,
    );
    const fixed = owned.flatMap((number): [number, number][] => {
      const dof = Math.floor(number / ranks.size);
      return this.isFixed[dof] ? [[number, this.values[dof]]] : [];
    });
    return resolveTies(gathered(ranks, entities), links, new Map(gathered(ranks, fixed)));
  }

  private setValue(dof: number, value: number): void {
    this.isFixed[dof] = 1;
    this.values[dof] = value;
  }

  private frameOf(group: readonly number[]): ConstrainedFrame {
    return cached(this.frames, Math.min(...group), () => new ConstrainedFrame(group));
  }
}
