// Sand between a river at x = 0 and a well, with a lens of clay in the way. Lengths are in m.
SetFactory("OpenCASCADE");
DefineConstant[size = 2.8];
side = 100;
depth = 30;

Box(1) = {20, 15, 10, 40, 70, 10};
Box(11) = {0, 0, 0, side, side, depth};
Cylinder(12) = {75, 50, 0, 0, 0, depth, 1.5};
BooleanDifference(13) = {Volume{11}; Delete;}{Volume{12}; Delete;};
BooleanDifference(2) = {Volume{13}; Delete;}{Volume{1};};
Coherence;

river[] = Surface In BoundingBox{-1, -1, -1, 1, side + 1, depth + 1};
well[] = Surface In BoundingBox{70, 45, -1, 80, 55, depth + 1};
sealed[] = Abs(CombinedBoundary{Volume{1, 2};});
sealed[] -= {river[], well[]};
Physical Volume("clay") = {1};
Physical Volume("sand") = {2};
Physical Surface("river") = {river[]};
Physical Surface("well") = {well[]};
Physical Surface("sealed") = {sealed[]};

// Ten cells go round the well, without making their neighbours small.
Mesh.MeshSizeMax = size;
Mesh.MeshSizeFromCurvature = 10;
Mesh.MeshSizeExtendFromBoundary = 0;
