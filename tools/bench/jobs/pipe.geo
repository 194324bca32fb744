// A pipe of diameter 1. It rises by 2, turns through a right angle on a radius of 1.5, and runs on for 4.
SetFactory("OpenCASCADE");
DefineConstant[size = 0.1];

Disk(1) = {0, 0, 0, 0.5};
riser[] = Extrude {0, 0, 2} {Surface{1};};
elbow[] = Extrude {{0, 1, 0}, {1.5, 0, 2}, Pi/2} {Surface{riser[0]};};
run[] = Extrude {4, 0, 0} {Surface{elbow[0]};};

Physical Volume("fluid") = {riser[1], elbow[1], run[1]};
Physical Surface("inlet") = {1};
Physical Surface("outlet") = {run[0]};
Physical Surface("wall") = {riser[2], elbow[2], run[2]};
Mesh.MeshSizeMax = size;
