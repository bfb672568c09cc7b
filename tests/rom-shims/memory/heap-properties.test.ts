import fc from "fast-check";
import { GuestError } from "macsnd";
import { expect, test } from "vitest";
import type { MemoryManager } from "../../../rom-shims/memory/memory-manager.ts";
import type { Zone } from "../../../rom-shims/memory/zone.ts";
import { resultOf } from "../../../rom-shims/result-codes.ts";
import { machine, ramp } from "../fixtures.ts";

/** Small enough that most runs fill it. */
const ZONE_SIZE = 12_000;

const ACTIONS = "handle handle high pointer dispose resize resize lock unlock purgeable moveHigh compact reserve";
const steps = fc.array(
  fc.record({ action: fc.constantFrom(...ACTIONS.split(" ")), size: fc.nat(2500), which: fc.nat(99) }),
  { minLength: 60, maxLength: 120 },
);
type Step = typeof steps extends fc.Arbitrary<(infer T)[]> ? T : never;

/** What a caller remembers of a block. */
interface Owned {
  handle: number;
  /** Where the block must stay, if it is locked or nonrelocatable. */
  pinned: number;
  contents: Uint8Array;
  purgeable: boolean;
}

function setUp() {
  const { guest, managers } = machine();
  const { memory } = managers;
  const start = memory.newPtr(ZONE_SIZE);
  const addressOf = ({ handle, pinned }: Owned) => (handle ? memory.deref(handle) : pinned);

  function fill(block: Owned, size: number, seed: number) {
    const contents = ramp(size, seed);
    contents.set(block.contents.subarray(0, size));
    guest.bus.store(addressOf(block) + block.contents.length, contents.subarray(block.contents.length));
    block.contents = contents;
  }

  function apply(owned: Owned[], { action, size, which }: Step) {
    const block: Owned | undefined = owned[which % owned.length];
    const add = (handle: number, pinned: number) => {
      owned.push({ handle, pinned, contents: new Uint8Array(), purgeable: false });
      fill(owned[owned.length - 1], size, which);
    };
    if (action === "handle" || action === "high") add(memory.newHandle(size, { high: action === "high" }), 0);
    if (action === "pointer") add(0, memory.newPtr(size));
    if (action === "compact") memory.compactMem(size);
    if (action === "reserve") memory.reserveMem(size);
    if (!block) return;
    const { handle, pinned } = block;
    if (action === "dispose") {
      handle ? memory.disposeHandle(handle) : memory.disposePtr(pinned);
      owned.splice(owned.indexOf(block), 1);
    }
    if (action === "resize") {
      handle ? memory.setHandleSize(handle, size) : memory.setPtrSize(pinned, size);
      fill(block, size, which);
    }
    if (!handle) return;
    if (action === "moveHigh") memory.moveHHi(handle);
    if (action === "lock" || action === "unlock") {
      memory[action](handle);
      block.pinned = action === "lock" ? memory.deref(handle) : 0;
    }
    if (action === "purgeable") {
      memory.setState(handle, 0x40, 0x40);
      block.purgeable = true;
    }
  }
  const freshZone = () => memory.initZone(start, start + ZONE_SIZE, 8);
  return { guest, memory, addressOf, apply, freshZone };
}

function faultsOf(memory: MemoryManager, zone: Zone) {
  const blocks = [...zone.blocks()];
  const free = blocks.filter(({ kind }) => kind === "free");
  return [
    blocks.at(-1)?.end !== zone.limit && "the blocks do not fill the zone",
    free.reduce((sum, { start, end }) => sum + end - start, 0) !== memory.freeMem() && "zcbFree is wrong",
    free.some(({ start }) => start < zone.header.allocPtr) && "a free block lies below allocPtr",
  ];
}

test.each([false, true])("no sequence of calls loses a byte or moves a pinned block (scrambling: %s)", (scramble) => {
  const { guest, memory, addressOf, apply, freshZone } = setUp();
  let refusals = 0;
  const property = fc.property(steps, (sequence) => {
    const zone = freshZone();
    const owned: Owned[] = [];
    memory.scramble = scramble;
    for (const step of sequence) {
      const refused = resultOf(() => apply(owned, step)) === -108;
      refusals += Number(refused);
      const faults = [
        ...faultsOf(memory, zone),
        refused && step.action === "pointer" && step.size < memory.purgeSpace().contiguous && "there was room",
        ...owned.map((block) => {
          const address = addressOf(block);
          if (address === 0) return !(block.purgeable && !block.pinned) && "purged without leave";
          if (block.pinned && address !== block.pinned) return "moved while pinned";
          if (memory.blockAt(address)?.size !== block.contents.length) return "wrong size";
          return Buffer.compare(guest.bus.bytes(address, block.contents.length), block.contents) !== 0 && "changed";
        }),
      ].filter(Boolean);
      if (faults.length > 0) throw new Error(`after ${step.action}: ${faults}`);
    }
  });
  fc.assert(property, { seed: 1984, numRuns: 80, endOnFailure: true });
  expect(refusals).toBeGreaterThan(100);
});

test("whatever is written over a heap, a call ends or fails with a message", () => {
  const { guest, apply, freshZone } = setUp();
  const damage = fc.array(fc.tuple(fc.nat(99), fc.nat(7), fc.nat(255)), { minLength: 1, maxLength: 4 });
  let reports = 0;
  const property = fc.property(steps, damage, (sequence, pokes) => {
    const zone = freshZone();
    const owned: Owned[] = [];
    for (const step of sequence.slice(0, 30)) resultOf(() => apply(owned, step));
    // The zone's bkLim, hFstFree and allocPtr, its first master pointers, and every block header.
    const targets = [0, 8, 44, 60, 68].map((offset) => zone.address + offset);
    for (const { start } of zone.blocks()) targets.push(start);
    for (const [which, offset, byte] of pokes) guest.bus.debug.write8(targets[which % targets.length] + offset, byte);
    try {
      for (const step of sequence.slice(30)) resultOf(() => apply(owned, step));
    } catch (error) {
      if (!(error instanceof GuestError)) throw error;
      reports++;
    }
  });
  fc.assert(property, { seed: 1987, numRuns: 150, endOnFailure: true });
  expect(reports).toBeGreaterThan(50);
});
