import { describe, expect, test } from "vitest";
import { GuestError } from "../../../emulator/errors.ts";
import { Random, randomInstruction } from "./random-code.ts";
import { BOARDS, type BoardName, CODE, PORT, Rig, ROM, STACK, UNMAPPED } from "./rig.ts";

const NAMES = ["plus", "se", "ii", "lc", "iici"] as const;
/** Set PROGRAMS in the environment for a longer search. */
const PROGRAMS = Number(process.env.PROGRAMS ?? 10);

/** Everything that a guest or a chip could notice. */
function observe(rig: Rig) {
  const { cpu, clock, log } = rig;
  const { pc, sr, usp, ssp, stopped, lastException } = cpu;
  const cache = cpu.controller.cache.tags.join();
  return JSON.stringify({
    now: clock.now,
    pc,
    sr,
    r: [...cpu.r],
    usp,
    ssp,
    stopped,
    lastException,
    log: log.splice(0),
    cache,
  });
}

/** A loop of random instructions, with branches and calls among them. Returns where each starts. */
function loadRandomProgram(rig: Rig, random: Random, origin: number): number[] {
  const instructions = Array.from({ length: 24 }, () => randomInstruction(random, rig.cpu.type).words);
  const starts = [origin];
  for (const words of instructions) starts.push(starts[starts.length - 1] + 2 * words.length);
  for (const [i, words] of instructions.entries()) {
    const distance = random.pick(starts) - starts[i] - 2;
    const branches = words[0] >> 12 === 6 || (words[0] & 0xf0f8) === 0x50c8;
    if (branches && words.length > 1) words.splice(1, 2, ...[distance >> 16, distance].slice(3 - words.length));
    else if (branches && distance !== 0 && Math.abs(distance) < 128) words[0] = (words[0] & 0xff00) | (distance & 0xff);
  }
  const end = starts[starts.length - 1];
  rig.load([...instructions.flat(), 0x6000, origin - end - 2], origin);
  return starts;
}

/**
 * Runs a random program in short slices. Its pointers lead to data, ROM, the chip, nowhere and the program itself.
 * Interrupts come between slices and from writes to the chip. After any other exception it starts somewhere else.
 */
function* adventure(name: BoardName, seed: number, threshold: number) {
  const random = new Random(seed);
  const rig = new Rig(name);
  const { cpu, clock } = rig;
  const starts = loadRandomProgram(rig, random, random.below(3) ? CODE : ROM + CODE);
  for (let address = 0x2000; address < 0x2400; address += 4) rig.bus.debug.write32(address, random.operand());
  cpu.cacr = random.pick([1, 1, 1, 0]);
  clock.now = 2 * random.below(2 ** 32);
  rig.onPortWrite = (byte) => {
    if (byte & 1) cpu.ipl = 2;
    else clock.deadline = Math.min(clock.deadline, clock.now + byte);
  };
  // Code in a locked handle runs with flags in the top byte of its PC.
  const topByte = random.pick([0, 0, 0xa0 << 24]);
  const data = () => 0x2000 + 2 * random.below(0x200);
  const odd = () => random.pick([data() + 1, ROM + 0x8000 + data(), PORT + 0x100, UNMAPPED, 0x3ffe, 0x3ffffe]);
  const restart = () => {
    rig.restoreVectors();
    cpu.sr = 0x2000 | random.below(32);
    for (let i = 0; i < 8; i++) cpu.r[i] = random.below(2) ? random.operand() : 2 * random.below(20);
    for (let i = 8; i < 15; i++) cpu.r[i] = random.pick([data(), data(), data(), random.pick(starts), odd()]);
    cpu.ssp = STACK;
    rig.bus.debug.write32(STACK, random.pick(starts));
    cpu.jump(random.pick(starts) | topByte);
  };

  restart();
  for (let slice = 0; slice < 300; slice++) {
    cpu.translator.threshold = threshold;
    const interrupted = rig.vector === 25 || rig.vector === 26;
    try {
      if (interrupted && random.below(4)) cpu.returnFromException();
      else if (cpu.escaped || cpu.stopped || random.below(8) === 0) restart();
      cpu.ipl = random.below(8) === 0 ? 1 : 0;
      rig.run(2 + random.below(1000));
    } catch (error) {
      if (!(error instanceof GuestError)) throw error;
      rig.log.push(error.message);
      restart();
    }
    yield rig;
  }
}

test.each(NAMES)("random code on the %s runs translated exactly as it runs interpreted", (name) => {
  let translated = 0;
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const reference = adventure(name, seed, Infinity);
    let last: Rig | undefined;
    for (const rig of adventure(name, seed, 3)) {
      const expected = reference.next().value as Rig;
      const [ours, theirs] = [observe(rig), observe(expected)];
      if (ours !== theirs) expect(JSON.parse(ours), `seed ${seed}`).toEqual(JSON.parse(theirs));
      if (Buffer.compare(rig.bus.ram, expected.bus.ram)) expect(rig.bus.ram, `seed ${seed}`).toEqual(expected.bus.ram);
      last = rig;
    }
    translated += last?.cpu.translator.ticks ?? 0;
  }
  // The comparison means nothing unless translated code ran.
  expect(translated).toBeGreaterThan(PROGRAMS * 2000);
});

describe.each(NAMES)("on the %s", (name) => {
  function both(code: string, prepare: (rig: Rig) => void, ticks: number) {
    const [interpreted, translated] = [Infinity, 1].map((threshold) => {
      const rig = new Rig(name).load(code);
      rig.cpu.translator.threshold = threshold;
      prepare(rig);
      rig.run(ticks);
      return rig;
    });
    expect(translated.cpu.translator.ticks).toBeGreaterThan(0);
    expect(observe(translated)).toBe(observe(interpreted));
    return translated;
  }

  test("a loop that rewrites its own immediate adds each new value", () => {
    // loop: addi.w #0,d0; addq.w #1,(a0); dbf d1,loop; illegal
    const { cpu } = both(
      "0640 0000 5250 51C9 FFF8 4AFC",
      ({ cpu }) => cpu.r.set([0, 99, 0, 0, 0, 0, 0, 0, CODE + 2]),
      1e5,
    );
    expect(cpu.r[0]).toBe((99 * 100) / 2);
  });

  test("overwriting the next instruction comes too late for a prefetch queue", () => {
    // move.w d1,(a0); moveq #1,d0; illegal, where a0 points at the MOVEQ and d1 is moveq #2,d0
    const { cpu } = both("3081 7001 4AFC", ({ cpu }) => cpu.r.set([0, 0x7002, 0, 0, 0, 0, 0, 0, CODE + 2]), 1e3);
    expect(cpu.r[0]).toBe(BOARDS[name].cpu === "68000" ? 1 : 2);
  });

  test.each([
    ["store", (rig: Rig) => rig.bus.store(CODE, Uint8Array.of(0x52, 0x81))],
    ["the debugger", (rig: Rig) => rig.bus.debug.write8(CODE + 1, 0x81)],
    ["a mirror of RAM", (rig: Rig) => rig.bus.write16(CODE + 0x4000, 0x5281)],
    ["a long that starts a page earlier", (rig: Rig) => rig.bus.write32(CODE - 2, 0x5281)],
  ])("code replaced through %s is not run again", (_, replace) => {
    const rig = both("5280 60FC", () => {}, 1e4); // addq.l #1,d0; bra, and then the same with d1
    const count = rig.cpu.r[0];
    replace(rig);
    rig.cpu.jump(CODE);
    rig.run(1e4);
    expect(rig.cpu.r[0]).toBe(count);
    expect(rig.cpu.r[1]).toBeGreaterThan(100);
  });

  test("a variable next to code does not cost the translation", () => {
    // loop: addq.l #1,(a0); bra loop; then the variable
    const rig = both("5290 60FC 0000 0000", ({ cpu }) => cpu.r.set([CODE + 4], 8), 1e5);
    expect(rig.cpu.translator.ticks).toBeGreaterThan(0.99 * rig.clock.now);
  });

  test("a watch sees every access of a loop that was already translated", () => {
    const rig = both("5280 3080 60FA", ({ cpu }) => cpu.r.set([0x2000], 8), 1e4); // addq.l #1,d0; move.w d0,(a0); bra
    const seen: number[][] = [];
    rig.bus.watch({ start: 0x2000, end: 0x2002, writes: true }, ({ value }) => {
      seen.push([rig.cpu.instructionAddress, value - rig.cpu.r[0]]);
    });
    rig.cpu.jump(CODE);
    const before = rig.cpu.r[0];
    rig.run(1e4);
    expect(seen.length).toBeGreaterThanOrEqual(rig.cpu.r[0] - before - 1);
    expect(new Set(seen.map(String))).toEqual(new Set([`${CODE + 2},0`]));
  });

  test("a write that changes the address map takes effect at the next instruction", () => {
    // In ROM, loop: addq.l #1,d0; move.b d0,(a0); tst.w (a1); beq loop; stop #$2000
    const prepare = (rig: Rig) => {
      rig.load("5280 1080 4A51 67F8 4E72 2000", ROM + CODE).put(ROM + 0x2000, "CAFE");
      rig.cpu.r.set([PORT, 0x2000], 8);
      const overlay = { addressMask: 0xffffff, regions: [{ start: 0, end: 2 * ROM, target: "rom" }] } as const;
      rig.onPortWrite = (byte) => byte === 50 && rig.bus.map(overlay);
    };
    const { cpu } = both("4E71", prepare, 1e4);
    expect([cpu.stopped, cpu.r[0]]).toEqual([true, 50]);
  });

  test("a loop that feeds a port delivers each byte at the interpreter's tick", () => {
    // loop: addq.b #1,d0; move.b d0,(a0); move.b d0,1(a0); bra loop
    both("5200 1080 1140 0001 60F6", ({ cpu }) => cpu.r.set([PORT + 2], 8), 2e4);
  });

  test("a loop keeps exact time over many frames", () => {
    // loop: bsr sub; bra loop; sub: mulu d1,d0; addq.l #3,d1; move.l d1,(a0); rts
    both("6102 60FC C0C1 5681 2081 4E75", ({ cpu }) => cpu.r.set([0x2000], 8), 1e6);
  });
});
