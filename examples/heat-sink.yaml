# A chip heats a finned heat sink, which moving air cools. Units are SI, with temperatures in °C.
mesh: heat-sink.msh # made from heat-sink.geo

fields:
  T: {family: Lagrange, degree: 2, test: v}

let:
  power: 25
  chipArea: 0.016**2
  ambient: 22
  transfer: 60 # from the metal to the air, in W/(m² K)
  conduction: inner(grad(T), grad(v))

equation: >
  205*conduction*dx("aluminium") + 400*conduction*dx("copper")
  + transfer*(T - ambient)*v*ds("air")
  - power/chipArea*v*ds("chip")

report:
  chip temperature: T/chipArea*ds("chip")
  heat to the air: transfer*(T - ambient)*ds("air")

probes:
  farthest tip: {value: T, at: [0, 0.03, 0.026]}

output:
  - output/heat-sink.vtu
  - {file: output/heat-sink.png, title: Temperature (°C)}
