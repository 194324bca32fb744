import type { Channels, Letter, Mailbox, WORDS } from "./protocol.js";

/**
 * The whole life of a worker: it takes tasks while there are any, and returns to its event loop only to read letters.
 * Node starts it from its text, so that it survives bundling; it may therefore use nothing from outside itself.
 */
export function serve(mailbox: Mailbox): void {
  const SPINS = 20_000;
  const IDLE_MILLISECONDS = 2000;
  const BYTES_PER_COLLECTION = 2 ** 27;
  const links = new Map<number, (...parameters: number[]) => number | undefined>();
  const ballast: ArrayBuffer[] = [];
  let heldBytes = 0;
  let channels: Channels;
  let at: typeof WORDS;
  let thread = 0;
  let lettersRead = 0;

  // Shared memories put no pressure on the collector, so a large untouched buffer has to, now and then.
  function forget(): void {
    links.clear();
    if (heldBytes < BYTES_PER_COLLECTION) return;
    ballast[0] = new ArrayBuffer(BYTES_PER_COLLECTION);
    heldBytes = 0;
  }

  function runTask(task: number, call: (...parameters: number[]) => number | undefined): void {
    const { words, taskStarts, calls, results, failure } = channels;
    const width = words[at.parameterCount];
    try {
      results[task] = -Infinity;
      for (let row = taskStarts[task] + 1; row <= taskStarts[task + 1]; row++) {
        const parameters = Array.from({ length: width }, (_, k) => calls[row * width + k] + thread * calls[k]);
        results[task] = Math.max(results[task], call(...parameters) ?? -Infinity);
      }
    } catch (error) {
      const message = new TextEncoder().encode(String(error)).subarray(0, failure.length);
      failure.set(message);
      Atomics.store(words, at.failure, message.length);
    }
    Atomics.add(words, at.done, 1);
    Atomics.notify(words, at.done);
  }

  function work(): void {
    const { words } = channels;
    for (let spins = 0; ; spins++) {
      const ticket = Atomics.load(words, at.ticket);
      if (Atomics.load(words, at.mail) > lettersRead) return;
      const left = ticket & 0xffff;
      const call = links.get(words[at.link]);
      if (left > 0 && call) {
        // Once the ticket is ours the job cannot end, so what describes it stays put.
        if (Atomics.compareExchange(words, at.ticket, ticket, ticket - 1) === ticket)
          runTask(words[at.taskCount] - left, call);
        spins = 0;
      } else if (spins > SPINS) {
        const outcome = Atomics.wait(words, at.ticket, ticket, links.size > 0 ? IDLE_MILLISECONDS : Infinity);
        if (outcome !== "timed-out") continue;
        forget();
        Atomics.add(words, at.epoch, 1);
      }
    }
  }

  function bridge(target: WebAssembly.Memory, source: WebAssembly.Memory): (...parameters: number[]) => undefined {
    const bytesOf = (memory: WebAssembly.Memory, address: number, count: number): Uint8Array => {
      // This thread may not have heard yet that the memory has grown.
      if (memory.buffer.byteLength < address + count) memory.grow(0);
      return new Uint8Array(memory.buffer, address, count);
    };
    return (to, from, count) => {
      bytesOf(target, to, count).set(bytesOf(source, from, count));
    };
  }

  function read(letter: Letter): void {
    if (letter.kind === "start") {
      ({ channels, thread, positions: at } = letter);
      Atomics.add(channels.words, at.ready, 1);
      return;
    }
    lettersRead++;
    if (letter.kind === "forget") {
      forget();
      return;
    }
    heldBytes += letter.memory.buffer.byteLength;
    if (letter.kind === "bridge") {
      links.set(letter.id, bridge(letter.memory, letter.source));
      return;
    }
    const { id, module, memory, hosts } = letter;
    const host = Object.fromEntries(hosts.map((name, index) => [index, Math[name as "sin"]]));
    links.set(id, new WebAssembly.Instance(module, { arena: { memory }, host }).exports.run as () => number);
  }

  mailbox.addEventListener("message", ({ data }) => {
    read(data);
    work();
  });
}
