import { TICKS_PER_FRAME, TICKS_PER_SECOND } from "../../../devices/time.ts";
import { GuestError } from "../../../emulator/errors.ts";
import { hex } from "../../../emulator/hex.ts";
import type { Memory } from "../../../emulator/memory.ts";
import type { Kernel } from "../../../rom-shims/kernel/kernel.ts";
import { stripAddress } from "../../../rom-shims/memory/zone.ts";
import type { Toolbox } from "../../../rom-shims/toolbox.ts";
import type { RuleID } from "../../../sound-manager/validator/rules.ts";
import type { Waveform } from "../../../sound-manager/validator/waveform.ts";
import type { System } from "../../system/system.ts";
import type { Jacks } from "./host.ts";
import type { Watcher } from "./watch/watcher.ts";

/** Bytes on each side of a guarded buffer. */
const GUARD = 64;
/** What a caller's buffer holds until it is written. */
export const BLANK = 0xa5;
/** An information selector that no book assigns. */
export const UNKNOWN_SELECTOR = "Zz?!";
/** A swing at the jack above this is a sound: about -48 dB. */
const AUDIBLE = 256;
const LISTENING_RATE = 16_000;

/** Ends a check whose rules cannot be judged. The message says why. */
export class CannotJudge extends Error {}

/** A fresh, watched machine for one check, and the instruments that checks share. */
export class Bench {
  readonly system: System;
  readonly guest: Kernel;
  readonly toolbox: Toolbox;
  /** Untimed and unwatched. */
  readonly memory: Memory;
  /** The code has been refused memory, and so may refuse to work. */
  starved = false;

  constructor(
    readonly watcher: Watcher,
    readonly jacks: Jacks,
    /** The resource file that holds the subject. */
    readonly file: number,
  ) {
    this.system = watcher.system;
    this.guest = watcher.guest;
    this.toolbox = watcher.system.toolbox;
    this.memory = watcher.guest.bus.debug;
  }

  /** Stops the check unless `holds`. */
  demand(holds: unknown, rule: RuleID, actual: string): void {
    if (!holds) this.watcher.stop(rule, actual);
  }

  /** Like `demand`, for a fault that does not spoil what comes next. */
  expect(holds: unknown, rule: RuleID, actual: string): void {
    if (!holds) this.watcher.report(rule, actual);
  }

  /** Lets time pass as an idle application would. Returns true if `done` ended it early. */
  wait(seconds: number, done?: () => boolean): boolean {
    const { guest } = this;
    const end = guest.now + seconds * TICKS_PER_SECOND;
    while (guest.now < end) {
      if (guest.loop.run(Math.min(end, guest.now + TICKS_PER_FRAME), done) === "condition") return true;
      guest.finish(this.toolbox.devices.giveTime());
    }
    return false;
  }

  /** Whether anything is heard at the jack in the next `seconds`. */
  hears(seconds: number): boolean {
    let [least, most] = [0, 0];
    const tap = this.jacks.taps.line(LISTENING_RATE, (samples) => {
      for (const sample of samples) [least, most] = [Math.min(least, sample), Math.max(most, sample)];
    });
    this.wait(seconds);
    tap.close();
    return most - least > AUDIBLE;
  }

  /** What enters the converter, on the left, in the next `seconds`. */
  listen(seconds: number): Waveform {
    const samples: number[] = [];
    const tap = this.jacks.taps.dac((block) => samples.push(...block), { channels: 1 });
    this.wait(seconds);
    tap.close();
    return { samples, rate: tap.format?.rate ?? 0 };
  }

  /** Moves every block that may move. */
  shakeHeap(): void {
    const { memory } = this.toolbox;
    memory.untimed(() => memory.compactMem(0));
  }

  /** A nonrelocatable block that holds these bytes, or that many zeros. */
  newPtr(contents: Uint8Array | number): number {
    const { memory } = this.toolbox;
    return memory.untimed(() => memory.ptrFrom(typeof contents === "number" ? new Uint8Array(contents) : contents));
  }

  /** A blank buffer with guard bytes on both sides. Writing to them breaks `rule`. */
  guarded(size: number, rule: RuleID, what: string): number {
    const address = this.newPtr(new Uint8Array(size + 2 * GUARD).fill(BLANK)) + GUARD;
    const guard = (start: number, where: string): unknown =>
      this.guest.bus.beforeWrite(start, start + GUARD, () => this.watcher.stop(rule, `it wrote ${where} ${what}`));
    guard(address - GUARD, "before the start of");
    guard(address + size, `past the ${size} bytes of`);
    return address;
  }

  /** Runs `work`, in which taking `value` for an address breaks `rule`. */
  asValue<T>(value: number, rule: RuleID, work: () => T): T {
    const { guest, watcher } = this;
    const start = stripAddress(value);
    const misuse = (): never => watcher.stop(rule, `it used the value ${hex(value)} as an address`);
    const unwatch = guest.bus.watch({ start, end: start + 4, reads: true }, ({ size }) => size > 4 || misuse());
    try {
      return work();
    } catch (error) {
      const offBy = stripAddress(guest.cpu.lastException?.accessAddress ?? 0) - start;
      if (error instanceof GuestError && offBy >= 0 && offBy < 4) misuse();
      throw error;
    } finally {
      unwatch();
    }
  }
}
