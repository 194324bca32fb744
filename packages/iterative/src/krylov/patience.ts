import { ConvergenceError, type IterationMonitor } from "./history.js";

/** The rate of an iteration is judged over at least so many steps, and at intervals of so many. */
const [FIRST_LOOK, INTERVAL] = [20, 5];

/**
 * A monitor that gives an iteration up once the rest of it, at the rate of its later half, would take more steps than
 * can be afforded. What has been spent already does not count, unless it is several times as much.
 * @param further The factor by which later solves will have to reduce their residuals, in all.
 */
export function patienceOf(
  isAffordable: (steps: number) => boolean,
  tolerance: () => number,
  further: () => number,
): IterationMonitor {
  const residuals: number[] = [];
  // The residuals of CG go up and down.
  const levelAt = (iteration: number): number => Math.min(...residuals.slice(iteration - INTERVAL, iteration + 1));
  return (iteration, residual) => {
    residuals.length = iteration;
    residuals.push(residual);
    if (iteration < FIRST_LOOK || iteration % INTERVAL !== 0 || residual <= tolerance()) return;
    const half = iteration >> 1;
    const rate = Math.max(0, Math.log(levelAt(half) / levelAt(iteration))) / (iteration - half);
    const rest = Math.log(levelAt(iteration) / tolerance() / further()) / rate;
    // A plateau is common at the start, and the more so under a smooth load.
    const isEarly = isAffordable(further() < 1 ? 4 * iteration : iteration);
    if (rest <= iteration || isEarly || (isAffordable(rest) && isAffordable(iteration / 3))) return;
    const outlook = Number.isFinite(rest) ? `would take about ${Math.round(rest)} more steps` : "has stalled";
    throw new ConvergenceError(`The iteration ${outlook}.`, "iterations", residuals.slice());
  };
}
