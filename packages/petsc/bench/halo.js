// Counts the balance and the halo of quadratic elements on partitions, by making each rank's part in turn. It needs no MPI.
import { functionSpace } from "@weakform/assembly";
import { ball, distribute, unitCube, unitInterval } from "@weakform/mesh";

const alone = unitInterval(1).ranks;

/** An unknown belongs to the lowest rank that owns one of its cells. */
function countsOf(part) {
  const { cellOwners, ranks } = part.distribution;
  const { cellNodes, nodeCount } = functionSpace(part, "Lagrange", 2).leaves[0].dofMap;
  const width = cellNodes[0].length / part.cellCount;
  const owners = new Int32Array(nodeCount).fill(ranks.size);
  cellNodes[0].forEach((node, k) => {
    owners[node] = Math.min(owners[node], cellOwners[Math.floor(k / width)]);
  });
  const [cells, unknowns] = [cellOwners, owners].map((all) => all.filter((owner) => owner === ranks.rank).length);
  const neighbours = new Set(cellOwners).size - 1;
  return { cells, unknowns, ghostCells: part.cellCount - cells, ghosts: nodeCount - unknowns, neighbours };
}

function rowOf(size, make) {
  const all = Array.from({ length: size }, (_, rank) => countsOf(make({ ...alone, rank, size })));
  const most = (key) => Math.max(...all.map((counts) => counts[key]));
  const mean = (key) => all.reduce((sum, counts) => sum + counts[key], 0) / all.length;
  const [cellBalance, unknownBalance] = ["cells", "unknowns"].map((key) => (most(key) / mean(key)).toFixed(3));
  const halo = { ghostCells: most("ghostCells"), ghosts: most("ghosts"), neighbours: most("neighbours") };
  return {
    size,
    cells: Math.round(mean("cells")),
    unknowns: Math.round(mean("unknowns")),
    cellBalance,
    unknownBalance,
    ...halo,
  };
}

const SIZES = [2, 3, 4, 8, 16];
const round = ball(Number(process.argv[2] ?? 12));
console.table(SIZES.map((size) => rowOf(size, (ranks) => unitCube(50, { ranks }))));
console.table(SIZES.map((size) => rowOf(size, (ranks) => distribute(round, ranks))));
