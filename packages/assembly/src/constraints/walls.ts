import { cached } from "@weakform/runtime/internal";
import type { FunctionSpace } from "../spaces/function-space.js";
import type { LinearEquation, WallFacet, WallNode } from "./api.js";

/** Facets that meet at less than the first angle lie on one smooth wall, and at more than the second form a corner. */
const [SMOOTH, SHARP] = [20, 55].map((degrees) => (degrees * Math.PI) / 180);
/** In between, a corner is a kink that is this many times as sharp as those around it. */
const STANDS_OUT = 3;
/** Normals that differ by less are those of a flat wall. */
const FLAT = 1e-10;

/** An equation for the unknowns `group` of one node. It lists them first, and may go on with those of neighbours. */
export interface WallEquation extends LinearEquation {
  readonly group: readonly number[];
  readonly precedence: number;
}

interface Facet extends WallFacet {
  readonly precedence: number;
}

/** A node as one of the facets around it sees it. */
interface View extends WallNode {
  readonly facet: Facet;
  readonly value: readonly number[];
}

/**
 * The facets on which a normal or tangential part is given. Each facet's own normal would fix the whole vector wherever
 * two meet, and so lock a round wall: that is Babuška's paradox. So a node gets one normal for each smooth wall that it
 * lies on: the integral of its basis function times the normal, with which the flux through the wall is exact. See
 * Engelman, Sani and Gresho, "The implementation of normal and/or tangential boundary conditions in finite element codes
 * for incompressible fluid flow".
 */
export class Walls {
  private readonly facets = new Map<string, Facet>();

  get isEmpty(): boolean {
    return this.facets.size === 0;
  }

  /** Adds a facet, in place of the same one from an earlier condition. */
  add(facet: WallFacet, precedence: number): void {
    this.facets.set(`${facet.part} ${facet.facet} ${facet.nodes[0].dofs[0]}`, { ...facet, precedence });
  }

  /** The equations, and the slack of each unknown: see `Resolved`. */
  resolve(space: FunctionSpace): { equations: WallEquation[]; slack: Float64Array } {
    const slack = new Float64Array(space.dofCount);
    const equations = (["normal", "tangential"] as const).flatMap((part) => {
      const nodes = this.viewsByNode(part);
      // Only a node's owner is sure to have all the facets around it.
      const kinks = new Float64Array(space.dofCount);
      for (const views of nodes) kinks[views[0].dofs[0]] = largestAngle(views);
      space.ownership.update(kinks);
      const walls = nodes.flatMap((views) => smoothWalls(views, cornerAngle(views, kinks)));
      if (part === "tangential") return walls.flatMap(tangentialEquations);
      for (const wall of walls) recordSlack(wall, slack);
      return walls.map(normalEquation);
    });
    return { equations, slack };
  }

  private viewsByNode(part: WallFacet["part"]): View[][] {
    const views = new Map<number, View[]>();
    for (const facet of this.facets.values()) {
      if (facet.part !== part) continue;
      for (const [k, node] of facet.nodes.entries()) {
        cached(views, node.dofs[0], () => []).push({ ...node, facet, value: facet.values[k] });
      }
    }
    return [...views.values()];
  }
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, entry, axis) => sum + entry * b[axis], 0);
}

function total(vectors: readonly (readonly number[])[]): number[] {
  return vectors[0].map((_, axis) => vectors.reduce((sum, vector) => sum + vector[axis], 0));
}

function angleBetween(first: View, second: View): number {
  return Math.acos(Math.max(-1, Math.min(1, dot(first.normal, second.normal))));
}

function largestAngle(views: readonly View[]): number {
  return Math.max(...views.map((view) => Math.max(...views.map((other) => angleBetween(view, other)))));
}

/** A facet of a round wall has a kink at every vertex, while one beside a true corner has a vertex without. */
function cornerAngle(views: readonly View[], kinks: Float64Array): number {
  const leastKinks = views.map(({ facet }) =>
    Math.min(SHARP, ...facet.nodes.filter(({ isVertex }) => isVertex).map(({ dofs }) => kinks[dofs[0]])),
  );
  return Math.min(SHARP, Math.max(SMOOTH, STANDS_OUT * Math.max(...leastKinks)));
}

/** Sorts the facets around a node into those that no corner parts. */
function smoothWalls(views: readonly View[], corner: number): View[][] {
  let walls: View[][] = [];
  for (const view of views) {
    const isJoined = (wall: View[]): boolean => wall.some((other) => angleBetween(view, other) < corner);
    walls = [...walls.filter((wall) => !isJoined(wall)), [...walls.filter(isJoined).flat(), view]];
  }
  return walls;
}

/** The views that set a node's normal, each with its weighted normal. A node that carries no flux takes their mean. */
function weighted(wall: readonly View[]): { view: View; moment: readonly number[] }[] {
  const bearing = wall.filter(({ isWeightless }) => !isWeightless);
  if (bearing.length > 0) return bearing.map((view) => ({ view, moment: view.moment }));
  return wall.map((view) => ({ view, moment: view.normal }));
}

/** On a curved wall, a node's normal is uncertain by about its angle to the normals of the facets around it. */
function recordSlack(wall: readonly View[], slack: Float64Array): void {
  const sum = total(weighted(wall).map(({ moment }) => moment));
  const length = Math.hypot(...sum);
  const distanceTo = ({ normal }: WallNode): number =>
    Math.hypot(...normal.map((entry, axis) => entry - sum[axis] / length));
  const around = wall.flatMap(({ facet }) => facet.nodes);
  if (around.every((node) => distanceTo(node) < FLAT)) return;
  for (const { dofs } of around) for (const dof of dofs) slack[dof] ||= FLAT;
  for (const dof of wall[0].dofs) slack[dof] = Math.max(slack[dof], ...wall.map(distanceTo));
}

function precedenceOf(wall: readonly View[]): number {
  return Math.max(...wall.map(({ facet }) => facet.precedence));
}

/** The flux of the field equals that of the data, as far as this node answers for it. */
function normalEquation(wall: readonly View[]): WallEquation {
  const shares = weighted(wall);
  const group = wall[0].dofs;
  const [dofs, weights] = [[...group], total(shares.map(({ moment }) => moment))];
  let value = shares.reduce((sum, { view, moment }) => sum + dot(moment, view.value), 0);
  for (const { facet, borrowed } of wall) {
    for (const { node, moment } of borrowed) {
      dofs.push(...facet.nodes[node].dofs);
      weights.push(...moment);
      value += dot(moment, facet.values[node]);
    }
  }
  return { dofs, weights, value, group, precedence: precedenceOf(wall) };
}

/** The rows of I − n nᵀ, but for the one that lies nearest to n, which the others imply. */
function tangentialEquations(wall: readonly View[]): WallEquation[] {
  const isBent = wall.some(({ borrowed }) => borrowed.length > 0);
  const sum = total(isBent ? wall.map(({ normal }) => normal) : weighted(wall).map(({ moment }) => moment));
  const normal = sum.map((entry) => entry / Math.hypot(...sum));
  const precedence = precedenceOf(wall);
  const latest = wall.filter(({ facet }) => facet.precedence === precedence);
  const mean = total(latest.map(({ value }) => value)).map((entry) => entry / latest.length);
  const sizes = normal.map(Math.abs);
  const implied = sizes.indexOf(Math.max(...sizes));
  const { dofs } = wall[0];
  return [...normal.keys()]
    .filter((row) => row !== implied)
    .map((row) => {
      const weights = normal.map((entry, axis) => Number(axis === row) - normal[row] * entry);
      return { dofs, weights, value: dot(weights, mean), group: dofs, precedence };
    });
}
