import { nice, range, ticks } from "d3-array";
import { superscript } from "../drawing/font.js";

/** A labelled value, and its share of the way along a scale. */
export interface Tick {
  /** How far along the scale it lies, from 0 to 1. */
  readonly share: number;
  /** The value as text. */
  readonly label: string;
}

/** Values that differ by less than this share of their size differ by rounding alone. */
const ROUNDING = 1e-11;

const exponentOf = (value: number): number => Number(value.toExponential(13).split("e")[1]);
const withMinus = (text: string): string => text.replace("-", "−");

function scientific(mantissa: string, exponent: number): string {
  return `${withMinus(mantissa)}×10${superscript(exponent)}`;
}

/** A number by itself, to at most some significant digits. */
export function formatNumber(value: number, digits = 6): string {
  const [mantissa, exponent] = value
    .toExponential(digits - 1)
    .split("e")
    .map(Number);
  if (exponent >= -3 && exponent < 5) return withMinus(String(Number(value.toPrecision(digits))));
  return mantissa === 1 ? `10${superscript(exponent)}` : scientific(String(mantissa), exponent);
}

/** Labels for evenly spaced values, with one exponent and as many digits as tell them apart. */
function evenLabels(values: readonly number[], step: number): string[] {
  const exponent = exponentOf(Math.max(...values.map(Math.abs)));
  const isPlain = exponent >= -3 && (exponent < 5 || step < 1000);
  const decimals = Math.max(0, (isPlain ? 0 : exponent) - exponentOf(step));
  return values.map((value) => {
    if (value === 0) return "0";
    return isPlain
      ? withMinus(value.toFixed(decimals))
      : scientific((value / 10 ** exponent).toFixed(decimals), exponent);
  });
}

/** The least and the greatest of the finite values, or of the positive ones. With none, the first exceeds the second. */
export function extentOf(lists: readonly ArrayLike<number>[], isLog = false): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (const values of lists) {
    for (let k = 0; k < values.length; k++) {
      if (!Number.isFinite(values[k]) || (isLog && values[k] <= 0)) continue;
      if (values[k] < low) low = values[k];
      if (values[k] > high) high = values[k];
    }
  }
  return [low, high];
}

/** A linear or logarithmic map from values to shares of a length. */
export class Scale {
  /** Whether the ends are one value. Its share is a half. */
  readonly isConstant: boolean;

  constructor(
    readonly low: number,
    readonly high: number,
    readonly isLog = false,
  ) {
    this.isConstant = high - low <= ROUNDING * Math.max(Math.abs(low), Math.abs(high));
  }

  /** 0 at the low end and 1 at the high end. On a logarithmic scale, what is not positive lies far below. */
  share(value: number): number {
    const { low, high } = this;
    if (!Number.isFinite(value)) return Number.NaN;
    if (this.isLog && value <= 0) return -1;
    if (this.isConstant) return 0.5;
    return this.isLog ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  }

  /** The scale with some room at its ends: up to round numbers, or on a logarithmic scale a twentieth. */
  widened(count: number): Scale {
    const { low, high } = this;
    if (this.isConstant) return this;
    if (this.isLog) return new Scale(low / (high / low) ** 0.05, high * (high / low) ** 0.05, true);
    const slack = ROUNDING * (high - low);
    return new Scale(...nice(low + slack, high - slack, count));
  }

  /** About `count` round values. */
  roundValues(count: number): number[] {
    if (this.isConstant) return [(this.low + this.high) / 2];
    // An end that misses a round value by a fraction of a pixel still gets its tick.
    const slack = 1e-4 * (this.high - this.low);
    if (!this.hasDecades()) return ticks(this.low - (this.isLog ? 0 : slack), this.high + slack, count);
    const decades = Math.log10(this.high / this.low);
    const stride = Math.ceil(decades / (1.5 * count));
    const exponents = range(exponentOf(this.low), exponentOf(this.high) + 2).filter((power) => power % stride === 0);
    return exponents
      .flatMap((exponent) =>
        (decades < Math.max(2, count / 3) ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${exponent}`)),
      )
      .filter((value) => Math.abs(this.share(value) - 0.5) <= 0.5001);
  }

  /** About `count` labelled round values, and at least two unless the scale is constant. */
  ticks(count: number): Tick[] {
    const values = this.roundValues(count);
    if (this.isConstant) return [{ share: 0.5, label: formatNumber(values[0], 10) }];
    if (values.length < 2 && count < 20) return this.ticks(count + 1);
    if (values.length < 2) return [this.low, this.high].map((end, share) => ({ share, label: formatNumber(end) }));
    const arePowers = values.every((value) => value.toExponential().startsWith("1e"));
    const labels = this.hasDecades()
      ? values.map((value) => (arePowers ? `10${superscript(exponentOf(value))}` : formatNumber(value)))
      : evenLabels(values, Number((values[1] - values[0]).toPrecision(1)));
    return values.map((value, k) => ({ share: this.share(value), label: labels[k] }));
  }

  /** The shares of 2 to 9 times the powers of ten, on a logarithmic scale with room for them. */
  minorShares(): number[] {
    if (!this.hasDecades() || this.high / this.low > 1e10) return [];
    return range(exponentOf(this.low), exponentOf(this.high) + 1)
      .flatMap((exponent) => range(1, 10).map((digit) => this.share(digit * 10 ** exponent)))
      .filter((share) => share >= 0 && share <= 1);
  }

  private hasDecades(): boolean {
    return this.isLog && this.high >= 7 * this.low;
  }
}
