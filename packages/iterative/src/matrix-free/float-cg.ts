import type { FloatCycle } from "./float-cycle.js";
import type { FloatLevel } from "./float-level.js";
import { dotPass, type Floats, floatPass } from "./float-loops.js";

const startPass = /* @__PURE__ */ floatPass(
  "start",
  ["defect", "inverse", "gradient", "sought", "direction", "image"],
  ({ defect, inverse }, zero) => ({
    gradient: defect,
    sought: zero,
    direction: zero,
    image: zero,
    sum: defect.mul(inverse).mul(defect),
  }),
);
const turnPass = /* @__PURE__ */ floatPass(
  "turn",
  ["direction", "x", "step", "defect", "gradient"],
  (v, ratio, zero) => {
    const direction = v.x.add(ratio.mul(v.direction));
    return { direction, step: direction, defect: zero, sum: direction.mul(v.gradient) };
  },
);
const advancePass = /* @__PURE__ */ floatPass(
  "advance",
  ["sought", "direction", "gradient", "image", "defect", "inverse"],
  (v, length) => {
    const gradient = v.gradient.add(length.mul(v.defect));
    const sought = v.sought.add(length.mul(v.direction));
    return { sought, gradient, image: v.defect, defect: gradient, sum: gradient.mul(v.inverse).mul(gradient) };
  },
);

/**
 * Flexible conjugate gradients in single precision, around a cycle. It gains a few digits for an outer iteration in
 * doubles, which judges the result, so it never fails: where it cannot go on, it hands back what it has.
 */
export class FloatCg {
  private readonly vectors: FloatLevel["vectors"] & Record<"gradient" | "sought" | "direction" | "image", Floats>;

  constructor(private readonly level: FloatLevel) {
    const { arena, length } = level.vectors.x;
    const [gradient, sought, direction, image] = [0, 1, 2, 3].map(() => arena.allocate(Float32Array, length));
    this.vectors = { ...level.vectors, gradient, sought, direction, image };
  }

  /** Takes −b in the level's defect, and reduces that by a factor, in so many cycles at most. */
  solve(cycle: FloatCycle, reduction: number, most: number): { solution: Floats; cycles: number } {
    const { vectors } = this;
    const first = startPass(vectors);
    let cycles = 0;
    for (let energy = first, curvature = Infinity; energy > reduction ** 2 * first && cycles < most; ) {
      cycle.run();
      cycles++;
      const slope = turnPass(vectors, -dotPass({ x: vectors.x, y: vectors.image }) / curvature);
      this.level.operator.accumulate();
      curvature = dotPass({ x: vectors.direction, y: vectors.defect });
      if (!(curvature > 0 && curvature < Infinity))
        return { solution: cycles > 1 ? vectors.sought : vectors.x, cycles };
      energy = advancePass(vectors, -slope / curvature);
    }
    return { solution: vectors.sought, cycles };
  }
}
