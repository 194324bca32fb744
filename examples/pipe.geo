// A quarter of a steel pipe in a jacket of lagging. Lengths are in metres.
size = 0.012;
Point(1) = {0, 0, 0};
Point(2) = {0.04, 0, 0, size};  Point(3) = {0, 0.04, 0, size};
Point(4) = {0.05, 0, 0, size};  Point(5) = {0, 0.05, 0, size};
Point(6) = {0.10, 0, 0, size};  Point(7) = {0, 0.10, 0, size};

Circle(1) = {2, 1, 3};  Circle(2) = {4, 1, 5};  Circle(3) = {6, 1, 7};
Line(4) = {2, 4};  Line(5) = {3, 5};  Line(6) = {4, 6};  Line(7) = {5, 7};

// Both surfaces use the same arc, number 2, so their meshes are joined along it.
Curve Loop(1) = {4, 2, -5, -1};  Plane Surface(1) = {1};
Curve Loop(2) = {6, 3, -7, -2};  Plane Surface(2) = {2};

Physical Surface("steel") = {1};
Physical Surface("lagging") = {2};
Physical Curve("inside") = {1};
Physical Curve("outside") = {3};
