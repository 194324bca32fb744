import {
  type CellType,
  type FiniteElement,
  type QuadratureRule,
  type QuadratureScheme,
  quadrature,
} from "@weakform/elements";
import type { MeasureType } from "@weakform/forms";
import { InputError } from "@weakform/runtime";
import type { BlockReport, Schedule } from "./api.js";
import { DOUBLE, SINGLE } from "./codegen/frame.js";
import { CompiledKernel } from "./compiled-kernel.js";
import { type ElementTensor, planElementTensor, slotsOf } from "./element-tensor.js";
import { inOrder, type Node } from "./graph/graph.js";
import type { KernelPoints } from "./kernel-points.js";
import { asProduct, type BlockProduct, factoriseMeans } from "./lowering/block-products.js";
import { type Block, factorise } from "./lowering/blocks.js";
import { type Changing, Dependence } from "./lowering/dependence.js";
import { Lowering } from "./lowering/lowering.js";
import type { MeanProduct } from "./lowering/means.js";
import { actionBlocks, diagonalOf, TRIAL } from "./lowering/operator.js";
import { Plan } from "./plan.js";
import { BlockScheduler } from "./schedules/choose.js";
import { meanEntityOf, type Specification } from "./specification.js";
import { Tabulator } from "./tables.js";

/** Which part of an integral a kernel computes. */
export type Part =
  /** All of it. */
  | "whole"
  /** The terms that are free of what is changing, or the other terms. */
  | "steady"
  | "changing"
  /** Of a bilinear form: the product with a vector, which is an input in the trial function's place, or the diagonal. */
  | "action"
  | "diagonal";

/** All that decides an integral's kernel, besides its specification. */
export interface Choices {
  readonly type: MeasureType;
  readonly facetType: CellType | undefined;
  readonly degree: number;
  readonly scheme: string;
  readonly schedule: Schedule;
  readonly part: Part;
  readonly changing: Changing;
  readonly storeFactors: boolean | undefined;
  readonly isSingle: boolean;
  readonly isEconomical: boolean;
}

/** Builds the kernel of an integral. */
export function buildIntegral(specification: Specification, choices: Choices): CompiledKernel {
  return cheapestDraft(specification, choices).finish();
}

/** The best way found to compute an integral. */
export function cheapestDraft(specification: Specification, choices: Choices): Draft {
  if (choices.part !== "action") return new Draft(specification, choices);
  // Forming the coefficient of every pair of tables pays if there are few; if not, the vector goes in from the start.
  const steps = specification.steps.map((step) => {
    const isTrial =
      step.operation === "terminal" && step.terminal.role === "argument" && step.terminal.source === TRIAL;
    return isTrial ? { ...step, terminal: { ...step.terminal, role: "coefficient" as const, source: TRIAL } } : step;
  });
  const onOperand = choices.changing.isPerMicroCell
    ? choices
    : { ...choices, changing: { sources: [TRIAL], parameters: [] } };
  const direct = new Draft({ ...specification, steps, rank: 1 }, onOperand);
  if (meanEntityOf(specification)) return direct;
  const paired = new Draft(specification, onOperand);
  // A whole coefficient can be scaled into the range of floats, and its separate factors may each lie outside.
  const mustPair = choices.isSingle && !choices.isEconomical;
  return mustPair || paired.cost <= direct.cost ? paired : direct;
}

/** The quadrature rule of an integral. */
export function ruleFor(
  { cells, layouts }: Specification,
  { type, facetType, degree, scheme }: Choices,
): QuadratureRule {
  if (type === "point") return quadrature("point", 0);
  const options = { scheme: scheme as QuadratureScheme };
  if (facetType) return quadrature(facetType, degree, options);
  return elementWithRule(layouts)?.quadrature?.(degree) ?? quadrature(cells[0].cell.type, degree, options);
}

/** The element that brings its own rule, if there is one. */
export function elementWithRule(layouts: Specification["layouts"]): FiniteElement | undefined {
  const elements = layouts.flatMap(([{ leaves }]) => leaves.map(({ element }) => element));
  const [first, second] = new Set(elements.filter((element) => element.quadrature));
  if (!second) return first;
  throw new InputError(
    `An integral has one quadrature rule, but ${first.family} ${first.degree} and ${second.family} ${second.degree} ` +
      "each need their own. Interpolate one of the fields into the other's space.",
  );
}

function pointsOf(
  { cells, layouts }: Specification,
  { type, degree, scheme, schedule }: Choices,
  rule: QuadratureRule,
): KernelPoints {
  const pointCount = rule.weights.length;
  if (type !== "cell") return { pointCount };
  const isProduct = cells[0].cell.type === "quadrilateral" || cells[0].cell.type === "hexahedron";
  const isAllowed = schedule === "auto" || schedule === "sumFactorisation";
  const lineRule =
    isProduct && isAllowed && !elementWithRule(layouts)
      ? quadrature("interval", degree, { scheme: scheme as QuadratureScheme })
      : undefined;
  return { pointCount, fixedPoints: new Tabulator(rule.weights, [{ points: rule.points }]), lineRule };
}

/** A kernel whose schedules are chosen, but whose code is not yet written. */
export class Draft {
  /** The work for each entity, in multiply-adds. */
  readonly cost: number;
  readonly plan: Plan;
  readonly tensor: ElementTensor;
  readonly rule: QuadratureRule;
  readonly reports: readonly BlockReport[];
  /** The steady nodes that are to be stored. */
  readonly factors: readonly Node[];
  readonly finish: () => CompiledKernel;

  constructor(specification: Specification, choices: Choices) {
    const { part, schedule, isSingle } = choices;
    // In single precision all that is steady is worked out in doubles, and stored.
    const storeFactors = isSingle || choices.storeFactors;
    const rule = ruleFor(specification, choices);
    const lowering = new Lowering(specification);
    const dependence = new Dependence(lowering.graph, lowering.inputs, choices.changing);
    const points = pointsOf(specification, choices, rule);
    const plan = new Plan(lowering.graph, lowering.inputs, points, isSingle ? SINGLE : DOUBLE);
    const scheduler = new BlockScheduler(plan, schedule, part === "diagonal");
    const shaped = part === "action" || part === "diagonal" ? { ...specification, rank: 1 } : specification;
    const tensor = planElementTensor(plan, scheduler, shaped, productsOf(lowering, choices, dependence));

    // The steady factors that the changing terms meet may be computed once and kept, if reading them is cheaper.
    const isSteady = (node: Node): boolean => !dependence.changes(node);
    const { nodes } = plan.pointwise;
    const mayStore =
      (part === "action" || part === "changing" || choices.changing.isPerMicroCell) && storeFactors !== false;
    // A micro cell's kernel gathers nothing of its macro cell, so it needs the corners among its factors too.
    const isCorner = ({ symbol }: Node): boolean =>
      choices.changing.isPerMicroCell === true && symbol?.kind === "datum";
    const isFactor = (node: Node): boolean =>
      isSteady(node) &&
      (node.varies || node.operands.length > 0 || isCorner(node) || (isSingle && node.symbol !== undefined));
    const factors = new Set(mayStore ? inOrder(nodes, isSteady).filter(isFactor) : []);
    const [computing, reading] = [plan.costOf(nodes), plan.costOf(nodes, (node) => factors.has(node))];
    const isStoring = factors.size > 0 && (storeFactors ?? reading < computing);

    const { reports } = scheduler;
    this.cost = reports.reduce((total, { multiplyAdds }) => total + multiplyAdds, isStoring ? reading : computing);
    this.plan = plan;
    this.tensor = tensor;
    this.rule = rule;
    this.reports = reports;
    this.factors = isStoring ? [...factors] : [];
    this.finish = () => {
      const circumstances = { cells: specification.cells, slots: slotsOf(shaped), rule, cost: this.cost, reports };
      const writer = isStoring ? plan.store(this.factors) : undefined;
      const nothing = { links: [], denseRows: () => new Int32Array() };
      return new CompiledKernel(
        plan,
        tensor,
        circumstances,
        writer && new CompiledKernel(writer, nothing, circumstances),
      );
    };
  }
}

function scaleOf({ graph, geometries: [geometry] }: Lowering, { type, facetType }: Choices): Node {
  if (facetType) return geometry.facetScale();
  return type === "cell" ? geometry.volumeScale : graph.one;
}

function termsOf({ roots, means }: Lowering): MeanProduct[] {
  return means.products(roots.reduce((total, root) => total.plus(root)));
}

/** The blocks of the chosen part's terms, but for those with a mean of an argument. */
export function blocksOf(lowering: Lowering, choices: Choices, dependence: Dependence): Block[] {
  const { part } = choices;
  const whole = termsOf(lowering).find(({ means }) => means.length === 0)?.pointwise;
  if (!whole) return [];
  const isSplit = part === "steady" || part === "changing";
  const integrand = isSplit ? whole.map((node) => dependence.split(node)[part === "steady" ? 0 : 1]) : whole;
  const blocks = factorise(lowering, integrand, scaleOf(lowering, choices));
  return part === "action" && lowering.specification.rank === 2 ? actionBlocks(lowering, blocks) : blocks;
}

/** All terms of the chosen part. Those with a mean of an argument count as changing. */
function productsOf(lowering: Lowering, choices: Choices, dependence: Dependence): BlockProduct[] {
  const withMeans = choices.part === "steady" ? [] : termsOf(lowering).filter(({ means }) => means.length > 0);
  const products = [
    ...blocksOf(lowering, choices, dependence).map(asProduct),
    ...withMeans.flatMap((product) => factoriseMeans(lowering, product, scaleOf(lowering, choices))),
  ];
  return choices.part === "diagonal" ? diagonalOf(products) : products;
}
