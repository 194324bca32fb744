// A finned heat sink on a copper spreader, in metres. Mesh it with: gmsh -3 heat-sink.geo
SetFactory("OpenCASCADE");

// Drawn in millimetres, and scaled when saved.
width = 44; depth = 30; base = 4; fins = 7; thickness = 2; height = 22;
Mesh.ScalingFactor = 1e-3;

Box(1) = {0, 0, 0, width, depth, base};
For fin In {0 : fins - 1}
  Box(2 + fin) = {fin * (width - thickness) / (fins - 1), 0, base, thickness, depth, height};
EndFor
BooleanUnion(20) = { Volume{1}; Delete; }{ Volume{2 : fins + 1}; Delete; };

// The chip sits under the spreader, towards one corner.
Box(21) = {24, 0, -2, 16, 16, 2};
BooleanFragments{ Volume{20, 21}; Delete; }{}

e = 1e-3;
copper() = Volume In BoundingBox{-e, -e, -2 - e, width + e, depth + e, e};
aluminium() = Volume{:};
aluminium() -= copper();
chip() = Surface In BoundingBox{-e, -e, -2 - e, width + e, depth + e, -2 + e};
air() = Abs(CombinedBoundary{ Volume{:}; });
air() -= chip();

Physical Volume("aluminium") = aluminium();
Physical Volume("copper") = copper();
Physical Surface("chip") = chip();
Physical Surface("air") = air();

Mesh.MeshSizeMin = 5;
Mesh.MeshSizeMax = 5;
