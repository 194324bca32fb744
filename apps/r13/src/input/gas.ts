import { InputError } from "weakform";
import type { Datum, Gas, Wall } from "../model/api.js";
import { FIELDS } from "../model/solve.js";
import { translate } from "./c-expression.js";
import type { Input } from "./schema.js";

/** Translates the value of a key, which its errors and warnings name. */
export type Reader = (key: string, value: Datum | undefined, variables?: readonly string[]) => Datum;

/** A reader of numbers and C expressions. */
export function reader(warn: (message: string) => void): Reader {
  return (key, value, variables = []) => {
    if (value === undefined) throw new InputError(`${key}: is missing`);
    if (typeof value === "number") return value;
    try {
      return translate(value, variables, (message) => warn(`${key}: ${message}`));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${key}: ${error.message}`) : error;
    }
  };
}

function mapValues<A, B>(record: Record<string, A>, map: (value: A, key: string) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}

function wallOf(input: Input, id: string, read: Reader): Wall {
  const entry = (key: keyof Input["bcs"][string]): Datum => read(`bcs.${id}.${key}`, input.bcs[id][key]);
  const along = (direction: string): string => `dot(as_vector([${entry("u_x_w")}, ${entry("u_y_w")}]), ${direction})`;
  return {
    chi: entry("chi_tilde"),
    epsilon: entry("epsilon_w"),
    theta: entry("theta_w"),
    p: entry("p_w"),
    normalVelocity: input.polar_coord_syst ? entry("u_n_w") : along("n"),
    tangentialVelocity: input.polar_coord_syst ? entry("u_t_w") : along("perp(n)"),
  };
}

/** The problem that an input states. */
export function gasOf(input: Input, read: Reader): Gas {
  const { cip, gls } = input.stabilization;
  return {
    mode: input.mode,
    elements: mapValues(input.elements, ({ shape, degree }) => ({
      family: shape[0] === "D" ? "DG" : "Lagrange",
      degree,
    })),
    cip: cip?.enable ? { theta: cip.delta_theta, u: cip.delta_u, p: cip.delta_p } : undefined,
    gls: gls?.enable
      ? {
          energy: gls.tau_energy,
          heatFlux: gls.tau_heatflux,
          mass: gls.tau_mass,
          momentum: gls.tau_momentum,
          stress: gls.tau_stress,
        }
      : undefined,
    knudsen: mapValues(input.regs, ({ kn }, id) => read(`regs.${id}.kn`, kn)),
    walls: mapValues(input.bcs, (_, id) => wallOf(input, id, read)),
    heatSource: read("heat_source", input.heat_source),
    massSource: read("mass_source", input.mass_source),
    bodyForce: input.body_force.map((value) => read("body_force", value)),
  };
}

/** Warns of elements that are unstable as they stand: their system is often regular, and its solution wrong. */
export function checkStability({ mode, elements, stabilization }: Input, warn: (message: string) => void): void {
  if (stabilization.cip?.enable || stabilization.gls?.enable) return;
  const pairs = [
    ["theta", "s"],
    ["u", "sigma"],
  ] as const;
  for (const [low, high] of pairs) {
    if (!FIELDS[mode].includes(low) || elements[low].degree < elements[high].degree) continue;
    warn(
      `${low} is likely to oscillate, since its degree is not below that of ${high}. Enable cip or gls, or raise the degree of ${high}.`,
    );
  }
}
