// A boundary layer over the unit square: 30 layers of tetrahedra, each 1.3 times as thick as the one below.
DefineConstant[size = 0.015];
count = 30;
growth = 1.3;

Point(1) = {0, 0, 0, size};
Point(2) = {1, 0, 0, size};
Point(3) = {1, 1, 0, size};
Point(4) = {0, 1, 0, size};
For side In {1:4}
  Line(side) = {side, side % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

height = 0;
For layer In {0:count - 1}
  height += 1.5e-5*growth^layer;
  levels[layer] = height;
  cells[layer] = 1;
EndFor
For layer In {0:count - 1}
  levels[layer] /= height;
EndFor
slab[] = Extrude {0, 0, height} {Surface{1}; Layers{cells[], levels[]};};

Physical Volume("slab") = {slab[1]};
Physical Surface("wall") = {1};
Physical Surface("top") = {slab[0]};
Physical Surface("inlet") = {slab[5]};
