/**
 * The pages of the API reference. A public name goes to the first topic whose pattern matches the path of its source
 * file, from the folder `packages`. `guide` is the page of the manual that explains the topic.
 */
export const TOPICS = [
  { name: "Making meshes", guide: "meshes", sources: /^mesh\/src\/(generators|triangulation|create|input)/ },
  { name: "Meshes and regions", guide: "meshes", sources: /^mesh\/src\/(?!distribution)/ },
  { name: "Elements and quadrature", guide: "elements", sources: /^elements\// },
  {
    name: "Operators in forms",
    guide: "forms",
    sources: /^forms\/src\/(expression\/(?!expression|terminals)|form\/operators)/,
  },
  { name: "Forms and expressions", guide: "forms", sources: /^forms\// },
  {
    name: "Assembly",
    guide: "assembly",
    sources: /^assembly\/src\/(assemble\/|geometry\/|spaces\/cells|time-options)/,
  },
  { name: "Spaces, fields and conditions", guide: "spaces", sources: /^assembly\/src\/(spaces|constraints|data)/ },
  { name: "Interpolation, norms and results", guide: "spaces", sources: /^assembly\/|^solvers\/.*\/project\.ts/ },
  { name: "Adaptivity", guide: "adaptivity", sources: /^solvers\/src\/adapt\// },
  {
    name: "Solving equations",
    guide: "solvers",
    sources: /^solvers\/src\/(variational|system|automatic)\/|^iterative\/src\/nonlinear\//,
  },
  {
    name: "Linear solvers and eigenvalues",
    guide: "iterative-solvers",
    sources: /^iterative\/src\/(krylov|eigen|direct|api)|^linalg\/src\/direct\//,
  },
  { name: "Preconditioners", guide: "preconditioners", sources: /^(iterative|solvers)\// },
  { name: "Matrices", guide: "iterative-solvers", sources: /^linalg\// },
  { name: "Time stepping", guide: "time-stepping", sources: /^time\// },
  { name: "Reading and writing files", guide: "output", sources: /^io\// },
  { name: "Plotting", guide: "plotting", sources: /^plot\// },
  { name: "Problem files", guide: "problem-files", sources: /^problem\// },
  { name: "Distributed runs", guide: "distributed", sources: /^(petsc|mesh)\// },
  {
    name: "Errors, warnings and threads",
    guide: "errors",
    sources: /^runtime\/src\/(errors|warnings|progress|timings|threads\/threads|node\/relaxed)/,
  },
  { name: "Kernels and the compiler", guide: "assembly", sources: /^(runtime|compiler)\// },
].map((topic) => ({ ...topic, file: topic.name.toLowerCase().replace(/\W+/g, "-") }));
