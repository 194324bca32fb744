// An angle of sheet steel, in mm: two legs, each 100 long and 60 wide, joined by a bend.
// The upright leg has two bolt holes, and the flat one a round window.
SetFactory("OpenCASCADE");
DefineConstant[size = 2.2, thickness = 2];
leg = 100;
width = 60;
bend = 6;

// The cross-section in the plane y = 0, from the tip along the outside and back along the inside.
Point(1) = {leg, 0, 0};
Point(2) = {bend, 0, 0};
Point(3) = {0, 0, bend};
Point(4) = {0, 0, leg};
Point(5) = {thickness, 0, leg};
Point(6) = {thickness, 0, bend};
Point(7) = {bend, 0, thickness};
Point(8) = {leg, 0, thickness};
Point(9) = {bend, 0, bend};
Line(1) = {1, 2};
Circle(2) = {2, 9, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 6};
Circle(6) = {6, 9, 7};
Line(7) = {7, 8};
Line(8) = {8, 1};
Curve Loop(1) = {1:8};
Plane Surface(1) = {1};
sheet[] = Extrude {0, width, 0} {Surface{1};};

Cylinder(11) = {-1, 15, 80, thickness + 2, 0, 0, 5};
Cylinder(12) = {-1, 45, 80, thickness + 2, 0, 0, 5};
Cylinder(13) = {55, 30, -1, 0, 0, thickness + 2, 14};
BooleanDifference(20) = {Volume{sheet[1]}; Delete;}{Volume{11:13}; Delete;};

Physical Volume("steel") = {20};
Physical Surface("bolts") = Surface In BoundingBox{-1, 5, 70, thickness + 1, 55, 90};
Physical Surface("tip") = Surface In BoundingBox{leg - 1, -1, -1, leg + 1, width + 1, thickness + 1};
Mesh.MeshSizeMax = size;
