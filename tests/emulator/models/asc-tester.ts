// The procedure of ASCTester (github.com/dougg3/ASCTester), written as a guest: it sees only the bus, low memory and its interrupts.
import type { Guest } from "../../../rom-shims/kernel/guest.ts";
import { InterruptHandler } from "../../../rom-shims/kernel/interrupts.ts";
import { ASC, VIA2 } from "../rig.ts";

const SOUND = 4;
const FLOOD = 50_000;
const [MASK_A, MASK_B] = [0xf09, 0xf29];
/** Processor cycles for the instructions around each turn of a loop, and for those of a handler. */
const TURN = 80;
const HANDLER = 120;

const bits = (...flags: unknown[]) => flags.map((flag) => (flag ? 1 : 0)).join(" ");

export class AscTester {
  private nextByte = 0;
  private hasMasks = false;

  constructor(private readonly guest: Guest) {}

  run() {
    const version = this.read(ASC.VERSION);
    const masks = this.masked(() =>
      [MASK_A, MASK_B].map((at) => [this.read(at), this.keeps(at, 1) && this.keeps(at, 0)]),
    );
    this.hasMasks = masks[1][1] === true;
    const alwaysStereo = (version & 0xb0) === 0xb0;
    const idleStatus = this.step(() => {
      this.setUp(false);
      return this.read(ASC.STATUS);
    });
    const initialMode = this.read(ASC.MODE);
    const modes = this.step(() => this.masked(() => bits(...[0, 1, 2].map((mode) => this.keeps(ASC.MODE, mode)))));
    const accepted = this.step(() => this.masked(() => [false, true].map((on) => this.setStereo(on) === on)));
    const [mono, stereo] = alwaysStereo ? [false, true] : accepted;
    const monoFifo = mono ? this.step(() => this.testFifo(false)) : undefined;
    const stereoFifo = stereo ? this.step(() => this.testFifo(true)) : undefined;
    const via2 = this.masked(() => this.testVia2());
    const idleIrq = this.step(() => this.testIdleIrq());
    const fifoIrq = this.step(() => this.testFifoIrq(stereo));
    const toggle = this.step(() => this.testToggle(stereo));
    this.waitTicks(60);
    const cancel = fifoIrq.flooded ? undefined : this.step(() => this.testCancel(stereo));
    // biome-ignore format: the order of the report
    return {
      version, masks, idleStatus, initialMode, modes, accepted, monoFifo, stereoFifo, via2, idleIrq, fifoIrq, toggle,
      cancel,
    };
  }

  /** Flags come in pairs, A then B: full too soon, full, not half then, half, not full then, empty. */
  private testFifo(stereo: boolean) {
    this.masked(() => {
      this.setUp(stereo);
      this.write(ASC.CLEAR, 0x80);
      this.write(ASC.CLEAR, 0);
      this.mask(1);
      this.enable(false);
    });
    this.read(ASC.STATUS);
    this.put(256, stereo);
    const early = this.read(ASC.STATUS);
    const sides = [0, 2].map((shift) => ({
      half: 1 << shift,
      full: 2 << shift,
      flags: [(early & (2 << shift)) !== 0, false, false, false, false, false],
      count: 0,
    }));

    for (let count = 257; count <= 256 + 4096 && !sides.every(({ flags }) => flags[0] || flags[1]); count++) {
      this.put(1, stereo);
      const status = this.read(ASC.STATUS);
      for (const side of sides.filter(({ flags, full }) => status & full && !flags[1])) {
        side.flags.splice(1, 2, true, (status & side.half) === 0);
        side.count = count;
      }
    }
    this.waitTicks(60, () => {
      const status = this.read(ASC.STATUS);
      for (const { flags, full } of sides.filter(({ half }) => status & half)) {
        flags[3] = true;
        flags[4] ||= (status & full) === 0;
      }
      return sides.every(({ flags }) => !flags[2] || flags[4]);
    });
    this.waitTicks(60, () => {
      const status = this.read(ASC.STATUS);
      for (const { flags, full } of sides) flags[5] ||= (status & full) !== 0;
      return sides.every(({ flags }) => !flags[4] || flags[5]);
    });
    const [a, b] = sides;
    return {
      flags: bits(...a.flags.flatMap((flag, i) => [flag, b.flags[i]])),
      counts: sides.map(({ flags, count }) => (flags[0] ? 0 : count)),
    };
  }

  private testVia2() {
    const { bus, lowMemory } = this.guest;
    const base = lowMemory.VIA2;
    const pass = () =>
      Array.from({ length: 0x80 }, (_, i) => bus.read32(base + 4 * i)).flatMap((long) =>
        [24, 16, 8, 0].map((shift) => (long >>> shift) & 0xff),
      );
    let [previous, bytes] = [pass(), pass()];
    for (let passes = 2; passes < 1000 && `${previous}` !== `${bytes}`; passes++) [previous, bytes] = [bytes, pass()];
    let decoded = 0;
    for (let line = 1; line < 0x200; line *= 2)
      if (bytes.some((byte, at) => byte !== bytes[at ^ line])) decoded |= line;

    const aliases = [base + (decoded === 0 ? 0x1c00 : 0x13), base + VIA2.IER];
    const mirrored = [aliases, aliases.toReversed()].every(([one, other]) =>
      [0x90, 0x10].every((command) => {
        bus.write8(one, command);
        return bus.read8(one) === bus.read8(other) && (bus.read8(other) & 0x10) === (command & 0x80) >> 3;
      }),
    );
    this.acknowledge();
    return { steady: `${previous}` === `${bytes}`, decoded, mirrored };
  }

  private testIdleIrq() {
    let count = 0;
    this.handle(() => {
      this.read(ASC.STATUS);
      this.acknowledge();
      if (++count === FLOOD) this.enable(false);
    });
    const watch = (...masks: number[]) => {
      this.masked(() => {
        count = 0;
        this.enable(true);
        this.acknowledge();
        for (const mask of masks) this.mask(mask);
      });
      const starved = count === FLOOD;
      this.waitTicks(120);
      return `${bits(count > 0, count === FLOOD, starved)} (${count})`;
    };
    return this.hasMasks ? [watch(1), watch(0), watch(1, 0)] : [watch()];
  }

  /** Watches B in stereo, and otherwise A. Counters are by that side's two status bits. */
  private testFifoIrq(stereo: boolean) {
    const [OTHER, HALF, FULL, EMPTY] = [0, 1, 2, 3];
    const totals = [0, 0, 0, 0];
    const log: number[] = [];
    this.handle(() => {
      this.acknowledge();
      const status = this.read(ASC.STATUS);
      this.guest.spend(HANDLER);
      if (log.length < 12) log.push(status);
      if (++totals[(status >> (stereo ? 2 : 0)) & 3] === FLOOD) this.enable(false);
    });
    this.masked(() => {
      this.setUp(stereo);
      this.put(768, stereo);
      this.enable(true);
      this.mask(0);
    });
    for (let count = 0; count < 4096 && totals[FULL] === 0; count++) this.put(1, stereo);
    const early = bits(totals[HALF], totals[EMPTY]);

    let seen = [0, 0, 0, 0];
    let rises = [0, 0, 0, 0];
    this.waitTicks(240, () => {
      rises = rises.map((rise, i) => Math.max(rise, totals[i] - seen[i]));
      seen = [...totals];
      return false;
    });
    const [full, half, empty, other] = [FULL, HALF, EMPTY, OTHER].map((i) => [totals[i], rises[i]]);
    return { early, full, half, empty, other, log, flooded: totals.includes(FLOOD) };
  }

  private testToggle(stereo: boolean) {
    let ran = false;
    this.handle(() => {
      this.acknowledge();
      this.read(ASC.STATUS);
      this.enable(false);
      ran = true;
    });
    this.masked(() => {
      this.setUp(stereo);
      for (let count = 0, pair = 0; count < 4096 && pair !== 2; count++) {
        this.put(1, stereo);
        pair = (this.read(ASC.STATUS) >> (stereo ? 2 : 0)) & 3;
      }
      this.enable(true);
      this.mask(0);
    });
    for (const on of [false, true]) {
      if (this.hasMasks) this.mask(on ? 0 : 1);
      else this.enable(on);
    }
    this.guest.spend(12);
    return ran;
  }

  private testCancel(stereo: boolean) {
    const { bus, lowMemory } = this.guest;
    const flags: number[] = [];
    const noteFlag = () => flags.push(bus.read8(lowMemory.VIA2 + VIA2.IFR) & 0x10);
    let count = 0;
    this.handle(() => {
      this.acknowledge();
      count++;
    });
    this.masked(() => {
      this.setUp(stereo);
      this.mask(0);
      this.enable(false);
      this.acknowledge();
      noteFlag();
    });
    this.put(4096, true);
    this.waitTicks(60);
    noteFlag();
    this.acknowledge();
    noteFlag();
    this.waitTicks(60);
    this.enable(true);
    this.waitTicks(60);
    noteFlag();
    this.waitTicks(60);
    return { flags: bits(...flags), status: this.read(ASC.STATUS), count };
  }

  /** Each step leaves the chip and the handler as it found them. */
  private step<T>(work: () => T): T {
    const { Via2DT } = this.guest.lowMemory;
    const [mode, control, handler] = [this.read(ASC.MODE), this.read(ASC.CONTROL), Via2DT(SOUND)];
    const result = work();
    this.masked(() => {
      this.enable(false);
      this.mask(1);
      this.write(ASC.MODE, mode);
      this.write(ASC.CONTROL, control);
      Via2DT.set(SOUND, handler);
    });
    return result;
  }

  /** A's interrupt stays masked. */
  private mask(b: number) {
    if (!this.hasMasks) return;
    this.write(MASK_A, 1);
    this.write(MASK_B, b);
  }

  private setUp(stereo: boolean) {
    this.write(ASC.MODE, 1);
    this.setStereo(stereo);
    this.read(ASC.STATUS);
  }

  /** Returns whether the chip now says that it is in stereo. */
  private setStereo(on: boolean) {
    this.write(ASC.CONTROL, (this.read(ASC.CONTROL) & ~2) | (on ? 2 : 0));
    return (this.read(ASC.CONTROL) & 2) !== 0;
  }

  private put(count: number, stereo: boolean) {
    for (let i = 0; i < count; i++, this.nextByte++) {
      this.write(ASC.A, this.nextByte);
      this.guest.poll(); // an interrupt may come between any two instructions
      if (stereo) this.write(ASC.B, this.nextByte);
      this.guest.spend(TURN);
    }
  }

  private waitTicks(ticks: number, done?: () => boolean) {
    const { guest } = this;
    const end = guest.lowMemory.Ticks + ticks;
    while (guest.lowMemory.Ticks < end && !done?.()) guest.spend(done ? 10 * TURN : 1000 * TURN);
  }

  private keeps(offset: number, value: number) {
    this.write(offset, value);
    return this.read(offset) === value;
  }

  private handle(handler: () => void) {
    this.guest.lowMemory.Via2DT.set(SOUND, this.guest.addressOf(InterruptHandler, handler));
  }

  private masked<T>(work: () => T): T {
    return this.guest.masked(7, work);
  }

  private enable(on: boolean) {
    this.guest.bus.write8(this.guest.lowMemory.VIA2 + VIA2.IER, on ? 0x90 : 0x10);
  }

  private acknowledge() {
    this.guest.bus.write8(this.guest.lowMemory.VIA2 + VIA2.IFR, 0x90);
  }

  private read(offset: number) {
    return this.guest.bus.read8(this.guest.lowMemory.ASCBase + offset);
  }

  private write(offset: number, value: number) {
    this.guest.bus.write8(this.guest.lowMemory.ASCBase + offset, value);
  }
}
