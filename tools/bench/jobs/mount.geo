// A laminated bearing, in mm: a stack of rings, of steel 4 thick and of rubber 15 thick in turn.
SetFactory("OpenCASCADE");
DefineConstant[size = 2.7];
outer = 25;
bore = 6;

height = 0;
For ring In {1:5}
  thickness = (ring % 2) ? 4 : 15;
  Cylinder(100) = {0, 0, height, 0, 0, thickness, outer};
  Cylinder(101) = {0, 0, height, 0, 0, thickness, bore};
  BooleanDifference(ring) = {Volume{100}; Delete;}{Volume{101}; Delete;};
  height += thickness;
EndFor
Coherence;

Physical Volume("steel") = {1:5:2};
Physical Volume("rubber") = {2, 4};
reach = outer + 1;
Physical Surface("base") = Surface In BoundingBox{-reach, -reach, -1, reach, reach, 1};
Physical Surface("top") = Surface In BoundingBox{-reach, -reach, height - 1, reach, reach, height + 1};
Mesh.MeshSizeMax = size;
