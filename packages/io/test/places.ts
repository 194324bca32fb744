/** By "name tag dimension", the corners of each of a region's entities, in a form that no numbering changes. */
export function regionPlaces(mesh) {
  const axes = mesh.geometricDimension;
  const placeOf = [];
  for (const { cell, count, nodes, vertices } of mesh.blocks) {
    const corners = cell.vertices.length;
    for (const [k, vertex] of vertices.entries()) {
      const node = nodes[Math.floor(k / corners) * (nodes.length / count) + (k % corners)];
      placeOf[vertex] = Array.from(
        mesh.coordinates.subarray(node * axes, (node + 1) * axes),
        (x) => +x.toFixed(9),
      ).join();
    }
  }
  const regions = mesh.regions.map(({ name, tag, dimension, entities }) => {
    const table = mesh.entityVertices(dimension);
    const width = table.length / mesh.entityCount(dimension);
    const cornersOf = (entity) =>
      [...table.subarray(entity * width, (entity + 1) * width)].filter((vertex) => vertex >= 0);
    const places = Array.from(entities, (entity) =>
      cornersOf(entity)
        .map((vertex) => placeOf[vertex])
        .sort()
        .join(" "),
    );
    return [`${name} ${tag} ${dimension}`, places.sort()];
  });
  return Object.fromEntries(regions);
}
