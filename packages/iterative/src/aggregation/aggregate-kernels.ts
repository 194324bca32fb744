import { type KernelArray, type KernelBuilder, ParallelLoop, type Value } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";

type Integer = Value<"i32">;

const SIGNATURE = {
  rowStarts: "i32",
  columns: "i32",
  shares: "f32",
  strongest: "f64",
  threshold: "real",
  /** The aggregate of each node, or -1. */
  owners: "i32",
  /** The same when only the roots had gathered their neighbours. */
  cores: "i32",
  /** Its one element counts the aggregates. */
  count: "i32",
} as const;

type Operands = Record<"rowStarts" | "columns" | "count", KernelArray<"i32">> & {
  shares: KernelArray<"f32">;
  strongest: KernelArray<"f64">;
  threshold: Value<"f64">;
};

/** Writes the steps that the passes of an aggregation have in common. */
class Steps {
  constructor(
    private readonly k: KernelBuilder,
    private readonly given: Operands,
    private readonly owners: KernelArray<"i32">,
  ) {}

  /** Whether a coupling is strong as seen from both ends. So no aggregate grows across a jump in the coefficient. */
  isMutual(node: Integer, block: Integer): Integer {
    const { columns, shares, strongest, threshold } = this.given;
    const [share, other] = [shares.get(block), strongest.get(columns.get(block))];
    const isReturned = share.mul(strongest.get(node)).ge(threshold.mul(other));
    return share.ge(threshold).and(other.gt(0)).and(isReturned);
  }

  /** Whether a node has strong neighbours, and all are free. */
  isRoot(node: Integer): Integer {
    const { k, owners } = this;
    const { rowStarts, columns } = this.given;
    const [hasNeighbour, isBlocked] = ["hasNeighbour", "isBlocked"].map((name) => k.let(name, k.constant("i32", 0)));
    k.for("block", rowStarts.get(node), rowStarts.get(node, 1), (block) => {
      const isMutual = k.let("isMutual", this.isMutual(node, block));
      k.set(hasNeighbour, hasNeighbour.or(isMutual));
      k.set(isBlocked, isBlocked.or(isMutual.and(owners.get(columns.get(block)).ge(0))));
    });
    return hasNeighbour.and(isBlocked.not());
  }

  /** Starts an aggregate with a node and its free strong neighbours. */
  found(root: Integer): void {
    const { k, owners } = this;
    const { rowStarts, columns, count } = this.given;
    const owner = k.let("owner", k.load("i32", count.address));
    k.store("i32", count.address, owner.add(1));
    owners.set(root, owner);
    k.for("block", rowStarts.get(root), rowStarts.get(root, 1), (block) => {
      const neighbour = k.let("neighbour", columns.get(block));
      const former = k.let("former", owners.get(neighbour));
      owners.set(neighbour, k.select<"i32">(former.lt(0).and(this.isMutual(root, block)), owner, former));
    });
  }

  /** The aggregate of the neighbour that pulls hardest, or -1. */
  strongestOwner(node: Integer): Integer {
    const { k, owners } = this;
    const { rowStarts, columns, shares, threshold } = this.given;
    const [best, largest] = [k.let("best", k.constant("i32", -1)), k.let("largest", threshold)];
    k.for("block", rowStarts.get(node), rowStarts.get(node, 1), (block) => {
      const owner = k.let("owner", owners.get(columns.get(block)));
      k.if(shares.get(block).ge(largest).and(owner.ge(0)), () => {
        k.set(best, owner);
        // A margin keeps rounding from deciding between equal couplings.
        k.set(largest, shares.get(block).mul(1.001));
      });
    });
    return best;
  }
}

/** The passes of an aggregation, in order. Only "free" and "join" can be shared by threads. */
export const aggregationLoop = memoize(
  (pass: "free" | "root" | "join" | "finish") =>
    new ParallelLoop(`${pass}Nodes`, SIGNATURE, (k, given) => {
      const { first, end, strongest, owners, cores } = given;
      const steps = new Steps(k, given, pass === "finish" ? owners : cores);
      const visits = {
        free: (node: Integer) => cores.set(node, -1),
        root: (node: Integer) => k.if(cores.get(node).lt(0), () => k.if(steps.isRoot(node), () => steps.found(node))),
        join: (node: Integer) => {
          owners.set(node, cores.get(node));
          k.if(cores.get(node).lt(0), () => owners.set(node, steps.strongestOwner(node)));
        },
        finish: (node: Integer) => {
          k.if(owners.get(node).lt(0).and(strongest.get(node).ne(0)), () => {
            owners.set(node, steps.strongestOwner(node));
            k.if(owners.get(node).lt(0), () => steps.found(node));
          });
        },
      };
      k.for("node", first, end, visits[pass]);
    }),
);
