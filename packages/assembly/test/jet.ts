/** A function of the reference coordinates near one point, known through its derivatives: the oracle's numbers. */
export class Jet {
  #derivatives = [];

  constructor(
    readonly value: number,
    private readonly derive: (direction: number) => Jet,
  ) {}

  static constant(value) {
    return new Jet(value, () => ZERO);
  }

  static sum(jets) {
    return new Jet(
      jets.reduce((total, jet) => total + jet.value, 0),
      (direction) => Jet.sum(jets.map((jet) => jet.d(direction))),
    );
  }

  static dot(a, b) {
    return Jet.sum(a.map((jet, k) => jet.times(b[k])));
  }

  d(direction) {
    this.#derivatives[direction] ??= this.derive(direction);
    return this.#derivatives[direction];
  }

  scaled(factor) {
    return new Jet(factor * this.value, (direction) => this.d(direction).scaled(factor));
  }

  times(other) {
    return new Jet(this.value * other.value, (k) => Jet.sum([this.d(k).times(other), this.times(other.d(k))]));
  }

  power(exponent) {
    return new Jet(this.value ** exponent, (k) => this.power(exponent - 1).times(this.d(k).scaled(exponent)));
  }
}

const ZERO = Jet.constant(0);

const minor = (matrix, i, j) => matrix.toSpliced(i, 1).map((row) => row.toSpliced(j, 1));
const cofactor = (matrix, i, j) => determinant(minor(matrix, i, j)).scaled((-1) ** (i + j));

export function determinant(matrix) {
  if (matrix.length === 0) return Jet.constant(1);
  return Jet.sum(matrix[0].map((entry, j) => entry.times(cofactor(matrix, 0, j))));
}

export function inverse(matrix) {
  const reciprocal = determinant(matrix).power(-1);
  return matrix.map((_, i) => matrix.map((_, j) => cofactor(matrix, j, i).times(reciprocal)));
}
