// Finds circles among imports, which are given as pairs [importing file, imported file].

/** By node, the nodes that it leads to, each with one import that is the reason. */
function graphOf(imports, nodesOf) {
  const graph = new Map();
  for (const pair of imports) {
    const [from, to] = nodesOf(pair) ?? [];
    if (from === undefined) continue;
    if (!graph.has(from)) graph.set(from, new Map());
    graph.get(from).set(to, pair);
  }
  return graph;
}

/** The steps of a shortest way from a node back to itself, found by breadth-first search. */
function circleThrough(start, graph) {
  const ways = new Map([[start, []]]);
  for (const [node, way] of ways) {
    for (const [next, reason] of graph.get(node) ?? []) {
      const longer = [...way, { node, reason }];
      if (next === start) return longer;
      if (!ways.has(next)) ways.set(next, longer);
    }
  }
  return [];
}

function circlesIn(graph, noun) {
  const reported = new Set();
  const messages = [];
  for (const start of [...graph.keys()].sort()) {
    const circle = reported.has(start) ? [] : circleThrough(start, graph);
    if (circle.length === 0) continue;
    for (const { node } of circle) reported.add(node);
    const reasons = circle.map(({ reason: [from, to] }) => `\n  ${from} imports ${to}`);
    messages.push(`These ${noun} import each other in a circle:${reasons.join("")}`);
  }
  return messages;
}

/** The two folders, side by side, at which the paths of two files part. Nothing if a file lies directly in their parent. */
function siblingFolders(files) {
  const paths = files.map((file) => file.split("/"));
  const depth = paths[0].findIndex((step, index) => step !== paths[1][index]);
  if (depth < 0 || paths.some((path) => depth === path.length - 1)) return undefined;
  return paths.map((path) => path.slice(0, depth + 1).join("/"));
}

/** A message for each circle of files, and for each circle of folders. */
export function circlesAmong(imports) {
  const files = graphOf(imports, (pair) => pair);
  return [...circlesIn(files, "files"), ...circlesIn(graphOf(imports, siblingFolders), "folders")];
}
