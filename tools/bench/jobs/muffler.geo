// A silencer, in m: a round chamber with a pipe at each end.
SetFactory("OpenCASCADE");
DefineConstant[size = 0.011];
chamber = 0.3;
stub = 0.1;

Cylinder(11) = {0, 0, 0, 0, 0, chamber, 0.1};
Cylinder(12) = {0, 0, -stub, 0, 0, chamber + 2*stub, 0.025};
BooleanUnion(1) = {Volume{11}; Delete;}{Volume{12}; Delete;};

Physical Volume("air") = {1};
Physical Surface("inlet") = Surface In BoundingBox{-1, -1, -1, 1, 1, -stub/2};
Physical Surface("outlet") = Surface In BoundingBox{-1, -1, chamber + stub/2, 1, 1, 1};
Mesh.MeshSizeMax = size;
