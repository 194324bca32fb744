// The gas around a cylinder. Mesh it with: gmsh -2 -setnumber size 0.4 ring.geo -o ring0.msh
SetFactory("OpenCASCADE");
DefineConstant[size = 0.4];
Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
Circle(1) = {0, 0, 0, 0.5};
Circle(2) = {0, 0, 0, 2};
Curve Loop(1) = {1};
Curve Loop(2) = {2};
Plane Surface(1) = {2, 1};
Physical Curve("inner", 3000) = {1};
Physical Curve("outer", 3100) = {2};
Physical Surface("gas", 4000) = {1};
