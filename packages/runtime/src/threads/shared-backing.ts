import { Backing, isAddressSpaceTight } from "../backing/backing.js";
import { canShareMemory } from "./platform.js";

/** Less work than this, a millisecond's worth, would not repay starting threads. */
const LEAST_SHARED_WORK = 4e6;
/** Once a page holds so many shared memories, of the 125 that it can have, only far more work gets another. */
const CROWDED = { memories: 32, leastWork: 1e9 };

let liveCount = 0;
const census = /* @__PURE__ */ new FinalizationRegistry<undefined>(() => liveCount--);

/** A memory that threads can share, if so many multiply-adds repay one and the engine grants it. */
export function sharedBackingFor(work: number): Backing | undefined {
  if (!(work >= LEAST_SHARED_WORK) || !canShareMemory() || isAddressSpaceTight()) return undefined;
  const isBrowser = globalThis.crossOriginIsolated === true;
  if (isBrowser && liveCount >= CROWDED.memories && work < CROWDED.leastWork) return undefined;
  const backing = Backing.shared();
  if (!backing) return undefined;
  liveCount++;
  census.register(backing, undefined, backing);
  return backing;
}

/** Notes that a shared memory was disposed of. */
export function forgetShared(backing: Backing): void {
  if (census.unregister(backing)) liveCount--;
}
