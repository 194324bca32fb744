import { Arena, InputError, kernel } from "@weakform/runtime";
import { Scratch } from "@weakform/runtime/internal";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => vi.unstubAllGlobals());

const read = kernel("read", { address: "i32" }, (k, { address }) => k.load("i32", address));
const MEBIBYTE = 2 ** 20;

/** An engine that refuses the memories for which `refuses` holds. */
function stubEngine(refuses) {
  class Memory extends WebAssembly.Memory {
    constructor(descriptor) {
      if (refuses(descriptor)) throw new RangeError("could not allocate memory");
      super(descriptor);
    }
  }
  vi.stubGlobal("WebAssembly", Object.create(WebAssembly, { Memory: { value: Memory } }));
}

test("a thousand small arenas share a few memories", () => {
  const arrays = Array.from({ length: 1000 }, (_, k) =>
    new Arena("a test").copy(Int32Array, new Int32Array(5000).fill(k)),
  );
  expect(new Set(arrays.map(({ view }) => view.buffer)).size).toBeLessThanOrEqual(3);
  expect(arrays.every(({ arena, address }, k) => arena.link(read)(address) === k)).toBe(true);
  expect(arrays[0].arena.holds(arrays[0].view.subarray(7))).toBe(true);
  expect(arrays[0].arena.holds(arrays[1].view)).toBe(false);
});

test("tenants keep their contents and their kernels as others come and go, and as they outgrow the slab", () => {
  const step = fc.record({
    owner: fc.nat(3),
    action: fc.constantFrom("allocate", "allocate", "allocate", "borrow", "open", "dispose"),
    length: fc.oneof(fc.nat(300), fc.nat(MEBIBYTE / 2)),
  });
  const newOwner = () => {
    const arena = new Arena("a test");
    return { arena, call: arena.link(read), marks: [], end: undefined };
  };
  fc.assert(
    fc.property(fc.array(step, { minLength: 20, maxLength: 40 }), (steps) => {
      const owners = [0, 1, 2, 3].map(newOwner);
      for (const [index, { owner, action, length }] of steps.entries()) {
        const own = owners[owner];
        const { arena } = own;
        const fill = (address) => {
          const view = new Int32Array(arena.buffer, address, length);
          expect(view.indexOf(-1)).toBe(-1);
          view.fill(-1);
          if (length > 0) own.marks.push([address, index], [address + 4 * (length - 1), index]);
          view[0] = view[length - 1] = index;
        };
        if (action === "dispose") {
          arena.dispose();
          expect(() => own.call(64)).toThrow("disposed");
          owners[owner] = newOwner();
        } else if (action === "open" || own.end !== undefined) {
          const start = own.end ?? arena.openEnd();
          own.end = start + 4 * length;
          arena.extendTo(own.end);
          fill(start);
        } else if (action === "borrow") {
          const scratch = new Scratch(arena);
          scratch.allocate(Int32Array, length).view.fill(-1);
          scratch.release();
        } else {
          fill(arena.allocate(Int32Array, length).address);
        }
      }
      for (const { arena, call, marks } of owners) {
        expect(marks.map(([address]) => call(address))).toEqual(marks.map(([, mark]) => mark));
        arena.dispose();
      }
    }),
    { numRuns: 20, seed: 1 },
  );
});

test("a disposed arena's room is used again, unless a user may still see it", () => {
  const addressAfter = (isSealed) => {
    const arena = new Arena("a test");
    const { address, view } = arena.allocate(Uint8Array, MEBIBYTE);
    view.fill(7);
    if (isSealed) arena.seal();
    arena.dispose();
    return { address, view };
  };
  const places = Array.from({ length: 100 }, () => addressAfter(false));
  expect(new Set(places.map(({ view }) => view.buffer)).size).toBeLessThanOrEqual(2);
  const { view } = addressAfter(true);
  new Arena("a test").allocate(Uint8Array, MEBIBYTE);
  expect(view.indexOf(0)).toBe(-1);
});

test("a refused memory is reported with its size and the likely cause", () => {
  stubEngine(() => true);
  const allocate = () => new Arena("the matrix").allocate(Uint8Array, 5 * MEBIBYTE);
  expect(allocate).toThrow(InputError);
  expect(allocate).toThrow(/another WebAssembly memory, of 5 MiB, for the matrix.*125 memories/);
});

test("where shared memory is refused, an arena is private and has one thread", () => {
  stubEngine(({ shared }) => shared);
  const arena = new Arena("a test", 1e12);
  const { address } = arena.copy(Int32Array, new Int32Array(2 * MEBIBYTE).fill(3));
  expect([arena.isShared, arena.threads, arena.link(read)(address)]).toEqual([false, 1, 3]);
});
