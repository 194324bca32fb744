/** What a kernel computes with: a 32-bit integer or address, a double, two doubles side by side, or four floats. */
export type ValueType = "i32" | "f64" | "f64x2" | "f32x4";

/** How a number is laid out in memory. */
export type Storage = "u8" | "u16" | "i32" | "f32" | "f64" | "f64x2" | "f32x4";

/** A WebAssembly opcode; those of SIMD instructions are offset by `SIMD`. */
type Opcode = number;

/** Marks an opcode that is written after the SIMD prefix byte. */
export const SIMD = 0x10000;

/** The byte that stands for each type in a module. */
export const TYPE_CODES: Record<ValueType, number> = { i32: 0x7f, f64: 0x7c, f64x2: 0x7b, f32x4: 0x7b };

/** An operation's opcode for each operand type that has it, and its infix sign in listings. */
type Instruction = Partial<Record<ValueType, Opcode>> & { readonly sign?: string };

/** For each operation, its sign in listings and its opcode for each type that has it. */
const instructions = {
  add: { sign: "+", i32: 0x6a, f64: 0xa0, f64x2: SIMD + 240, f32x4: SIMD + 228 },
  sub: { sign: "-", i32: 0x6b, f64: 0xa1, f64x2: SIMD + 241, f32x4: SIMD + 229 },
  mul: { sign: "*", i32: 0x6c, f64: 0xa2, f64x2: SIMD + 242, f32x4: SIMD + 230 },
  div: { sign: "/", i32: 0x6d, f64: 0xa3, f64x2: SIMD + 243, f32x4: SIMD + 231 },
  rem: { sign: "%", i32: 0x6f },
  min: { f64: 0xa4, f64x2: SIMD + 244, f32x4: SIMD + 232 },
  max: { f64: 0xa5, f64x2: SIMD + 245, f32x4: SIMD + 233 },
  neg: { f64: 0x9a, f64x2: SIMD + 237, f32x4: SIMD + 225 },
  abs: { f64: 0x99, f64x2: SIMD + 236, f32x4: SIMD + 224 },
  sqrt: { f64: 0x9f, f64x2: SIMD + 239, f32x4: SIMD + 227 },
  floor: { f64: 0x9c, f64x2: SIMD + 117 },
  nearest: { f64: 0x9e, f64x2: SIMD + 148 },
  fusedMultiplyAdd: { f64x2: SIMD + 0x107, f32x4: SIMD + 0x105 },
  eq: { sign: "==", i32: 0x46, f64: 0x61, f64x2: SIMD + 71, f32x4: SIMD + 65 },
  ne: { sign: "!=", i32: 0x47, f64: 0x62, f64x2: SIMD + 72, f32x4: SIMD + 66 },
  lt: { sign: "<", i32: 0x48, f64: 0x63, f64x2: SIMD + 73, f32x4: SIMD + 67 },
  gt: { sign: ">", i32: 0x4a, f64: 0x64, f64x2: SIMD + 74, f32x4: SIMD + 68 },
  le: { sign: "<=", i32: 0x4c, f64: 0x65, f64x2: SIMD + 75, f32x4: SIMD + 69 },
  ge: { sign: ">=", i32: 0x4e, f64: 0x66, f64x2: SIMD + 76, f32x4: SIMD + 70 },
  below: { i32: 0x49 },
  not: { i32: 0x45, f64x2: SIMD + 77, f32x4: SIMD + 77 },
  and: { sign: "&", i32: 0x71, f64x2: SIMD + 78, f32x4: SIMD + 78 },
  or: { sign: "|", i32: 0x72, f64x2: SIMD + 80, f32x4: SIMD + 80 },
  xor: { sign: "^", i32: 0x73, f64x2: SIMD + 81 },
  shiftLeft: { sign: "<<", i32: 0x74, f64x2: SIMD + 203 },
  shiftRight: { sign: ">>>", i32: 0x76, f64x2: SIMD + 205 },
  select: { i32: 0x1b, f64: 0x1b, f64x2: SIMD + 82, f32x4: SIMD + 82 },
  anyLane: { f64x2: SIMD + 83, f32x4: SIMD + 83 },
  splat: { f64: SIMD + 20 },
  lane: { f64x2: SIMD + 33 },
  withLane: { f64x2: SIMD + 34 },
  shuffle: { f64x2: SIMD + 13, f32x4: SIMD + 13 },
  demote: { f64x2: SIMD + 94 },
  promote: { f32x4: SIMD + 95 },
  toDouble: { i32: 0xb7 },
} satisfies Record<string, Instruction>;

/** The name of an operation on values. */
export type Operation = keyof typeof instructions;

/** Every operation. The opcode is chosen by the type of the first operand. */
export const INSTRUCTIONS: Record<Operation, Instruction> = instructions;

/**
 * Opcodes that load each layout and widen it. "splat" fills both lanes with one double, and "splatFloat" all four with one
 * float. "f32x2" reads two floats as doubles.
 */
export const LOADS: Record<Storage | "splat" | "splatFloat" | "lowLane" | "lowFloat" | "f32x2", Opcode> = {
  u8: 0x2d,
  u16: 0x2f,
  i32: 0x28,
  f32: 0x2a,
  f64: 0x2b,
  f64x2: SIMD + 0,
  f32x4: SIMD + 0,
  splat: SIMD + 10,
  splatFloat: SIMD + 9,
  lowFloat: SIMD + 92,
  lowLane: SIMD + 93,
  f32x2: SIMD + 93,
};

/** Opcodes that store each layout. "floatLane" writes one of four floats. */
export const STORES: Record<Storage | "floatLane", Opcode> = {
  floatLane: SIMD + 90,
  u8: 0x3a,
  u16: 0x3b,
  i32: 0x36,
  f32: 0x38,
  f64: 0x39,
  f64x2: SIMD + 11,
  f32x4: SIMD + 11,
};

/** The remaining opcodes, which the encoder writes by name. */
export const CONTROL = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  branch: 0x0c,
  branchIf: 0x0d,
  call: 0x10,
  noResult: 0x40,
  getLocal: 0x20,
  setLocal: 0x21,
  i32Constant: 0x41,
  f64Constant: 0x44,
  vectorConstant: SIMD + 12,
  loadLane: SIMD + 87,
  loadFloatLane: SIMD + 86,
  promote: 0xbb,
  promoteLanes: SIMD + 95,
  demote: 0xb6,
} as const;
