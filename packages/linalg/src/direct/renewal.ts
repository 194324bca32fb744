/** Old factors are tried only if new ones cost at least so many iterations. */
const LEAST_ITERATIONS = 12;
/** The share of that cost which the test of regularity may take. The solves need the rest. */
const TEST_SHARE = 0.5;
/** Attempts with old factors that fail may waste what others have saved, and this share of the time for factorising. */
const VENTURE = 0.05;

/** Decides when a sequence of matrices gets new factors. All costs are counted in iterations with the present ones. */
export class Renewal {
  /** What the present factors cost to make. */
  private price = 0;
  /** The matrices that they have served, the iterations for the earlier of those, and the iterations for the latest. */
  private served = { matrices: 0, earlier: 0, latest: 0 };
  private credit = 0;

  /** The iterations that the latest matrix has taken. */
  get latest(): number {
    return this.served.latest;
  }

  /** Notes new factors. If the old ones were tried on the same matrix, that was wasted. */
  renew(price: number, wasTried: boolean): void {
    this.credit = Math.min(price, this.credit + VENTURE * price - (wasTried ? this.served.latest : 0));
    this.price = price;
    this.served = { matrices: 1, earlier: 0, latest: 0 };
  }

  /** Notes iterations with the latest matrix. */
  spend(iterations: number): void {
    this.served.latest += iterations;
  }

  /**
   * Moves on to the next matrix, and returns the iterations that may go into testing the factors on it, which may be none.
   * Their time is up once a matrix costs more than the mean of those they have served, their own price included.
   */
  next(): number {
    const { price } = this;
    const { matrices, earlier, latest } = this.served;
    if (matrices > 1) this.credit = Math.min(price, this.credit + price - latest);
    this.served = { matrices: matrices + 1, earlier: earlier + latest, latest: 0 };
    const isDue = latest > (price + earlier + latest) / matrices;
    return price < LEAST_ITERATIONS || this.credit < 0 || isDue ? 0 : TEST_SHARE * price;
  }
}
