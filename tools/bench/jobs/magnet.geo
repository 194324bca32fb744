// A coil around an iron rod, under an aluminium plate, in a ball of air. Lengths are in m.
SetFactory("OpenCASCADE");
DefineConstant[size = 0.004];
iron = 1;
coil = 2;
plate = 3;
air = 4;

Cylinder(iron) = {0, 0, -0.04, 0, 0, 0.08, 0.015};
Cylinder(21) = {0, 0, -0.02, 0, 0, 0.04, 0.03};
Cylinder(22) = {0, 0, -0.02, 0, 0, 0.04, 0.02};
BooleanDifference(coil) = {Volume{21}; Delete;}{Volume{22}; Delete;};
Box(plate) = {-0.04, -0.04, 0.045, 0.08, 0.08, 0.008};
Sphere(23) = {0, 0, 0, 0.2};
BooleanDifference(air) = {Volume{23}; Delete;}{Volume{iron, coil, plate};};
Coherence;

Physical Volume("iron") = {iron};
Physical Volume("coil") = {coil};
Physical Volume("plate") = {plate};
Physical Volume("air") = {air};

// Beyond 55 mm from the centre, the cells grow with the distance.
Field[1] = MathEval;
Field[1].F = Sprintf("%g*Max(1, 1 + 60*(Sqrt(x*x + y*y + z*z) - 0.055))", size);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
