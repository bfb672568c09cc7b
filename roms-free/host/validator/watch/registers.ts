// The calling convention: registers and results are poisoned before a call, and looked at after it.

import { registerName } from "../../../../emulator/cpu/isa/operand.ts";
import { A0, A4, A5, D0, SP } from "../../../../emulator/cpu/registers.ts";
import { hex } from "../../../../emulator/hex.ts";
import { osType } from "../../../../emulator/media/fields.ts";
import { ComponentRoutine } from "../../../../rom-shims/components/records.ts";
import { DriverRoutines } from "../../../../rom-shims/devices/records.ts";
import { registerIndex } from "../../../../rom-shims/kernel/signature.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import { Modifier } from "../../../../sound-manager/routines.ts";
import { speechRoutines } from "../../../../sound-manager/speech/routines.ts";
import { isTask, SPEECH_CALLBACKS } from "./conventions.ts";
import type { Watch, WatchedCall, Watcher } from "./watcher.ts";

const UNSET_RESULT = 0xa5a5a5a5;
/** A poisoned A5 points this far into the ROM, where nothing lives and a write does no harm. */
const A5_IN_ROM = 0x17000;
/** How far from A4 or A5 a global may lie. */
export const GLOBALS_REACH = 0x8000;

/** $D3D3D3D3 for D3, $A2A2A2A2 for A2. */
export const poisonOf = (index: number): number => ((index < A0 ? 0xd0 : 0xa0) + (index & 7)) * 0x01010101;

/** Says how `address` was reached, if that was from an A4 or A5 that the code never loaded. */
export function globalAt({ guest }: Watcher, address: number): string | undefined {
  const a4 = poisonOf(A4);
  const byA4 = address >>> 24 === a4 >>> 24 || guest.cpu.r[A4] >>> 0 === a4;
  return (byA4 ? reached(address, "A4", a4) : undefined) ?? reached(address, "A5", guest.model.romBase + A5_IN_ROM);
}

function reached(address: number, name: string, base: number): string | undefined {
  const offset = stripAddress(address) - stripAddress(base);
  return Math.abs(offset) <= GLOBALS_REACH ? `${offset}(${name}), and ${name} is the interrupted code's` : undefined;
}

interface Entry {
  readonly registers: Int32Array;
  readonly mask: number;
  /** For each register, the instruction that took it away from its value, or 0. */
  readonly changedAt: number[];
}

export function watchRegisters(watcher: Watcher): Watch {
  const { guest } = watcher;
  const { r } = guest.cpu;
  const { debug } = guest.bus;
  const entries = new WeakMap<WatchedCall, Entry>();
  let current: { frame?: WatchedCall; entry?: Entry } = {};
  let speechSetsA5 = false;

  function poison({ signature, interruptTime, ownA5, stackAfter }: WatchedCall): void {
    const given = signature.parameters.map(({ name }) => signature.registers?.[name]);
    const spared = [A5, ...given.flatMap((register) => (register ? registerIndex(register) : []))];
    for (let index = 0; index < SP; index++) if (!spared.includes(index)) r[index] = poisonOf(index);
    // The book asks for a result in D0 only of the other three entries.
    if (signature === DriverRoutines.drvrOpen || signature === DriverRoutines.drvrClose) r[D0] = 0;
    const trustsA5 = ownA5 || (speechSetsA5 && SPEECH_CALLBACKS.includes(signature));
    if (interruptTime === true && !trustsA5) r[A5] = guest.model.romBase + A5_IN_ROM;
    if (signature === Modifier) debug.write16(stackAfter, UNSET_RESULT);
    if (signature === ComponentRoutine) debug.write32(stackAfter, UNSET_RESULT);
  }

  function checkRegisters(frame: WatchedCall, { registers, mask, changedAt }: Entry): void {
    const lost = frame.keeps.filter((index) => r[index] !== registers[index]);
    if (lost.length > 0) {
      const rule = frame.family === "app" && lost.length === 1 && lost[0] === A5 ? "APP-5" : watcher.blame.registers;
      const changes = lost.map(
        (index) =>
          `${registerName(index).toUpperCase()} went in as ${hex(registers[index])} and came back as ${hex(r[index])}`,
      );
      watcher.report(rule, changes.join("; "), { pc: changedAt[lost[0]] || undefined });
    }
    if (guest.mask !== mask && !isTask(frame.signature)) {
      watcher.report(watcher.blame.registers, `the interrupt mask went in as ${mask} and came back as ${guest.mask}`);
      guest.mask = mask;
    }
  }

  function resultFault({ signature, stackAfter }: WatchedCall): string | undefined {
    const [high, low] = [debug.read16(stackAfter), debug.read16(stackAfter + 2)];
    if (signature === Modifier) {
      if (high >> 8 === UNSET_RESULT >>> 24) return "the result byte was not written";
      return high === 1 ? "the result is the word $0001, which reads as FALSE; TRUE is $0100" : undefined;
    }
    const unset = [high, low].filter((word) => word === UNSET_RESULT >>> 16).length;
    return [undefined, "only one word of the result was written", "the result was not written"][unset];
  }

  return {
    entered(frame: WatchedCall): void {
      if (!frame.is68k) return;
      poison(frame);
      entries.set(frame, { registers: r.slice(), mask: guest.mask, changedAt: new Array(SP).fill(0) });
    },

    instruction(_address: number, frame: WatchedCall | undefined): void {
      if (!frame) return;
      if (current.frame !== frame) current = { frame, entry: entries.get(frame) };
      if (!current.entry) return;
      const { registers, changedAt } = current.entry;
      for (const index of frame.keeps)
        changedAt[index] = r[index] === registers[index] ? 0 : changedAt[index] || frame.pc;
    },

    // Each fault is mended once it is reported, so that the run can go on to the next.
    returned(frame: WatchedCall): void {
      const entry = entries.get(frame);
      if (!entry) return;
      const { signature, stackAfter } = frame;
      const left = stackAfter - guest.sp;
      if (left !== 0) {
        const fault = left > 0 ? `left ${left} bytes on the stack` : `took ${-left} bytes too many off the stack`;
        watcher.report(watcher.blame.convention, `it ${fault}`);
        guest.sp = stackAfter;
      }
      checkRegisters(frame, entry);
      const fault = signature === Modifier || signature === ComponentRoutine ? resultFault(frame) : undefined;
      if (fault === undefined) return;
      if (signature === ComponentRoutine) watcher.stop("COMP-3", fault);
      if (left === 0) watcher.report("SNTH-3", fault);
      debug.write8(stackAfter, 0);
    },

    calling({ signature, args }): void {
      if (signature === speechRoutines.SetSpeechInfo && osType.decode(args.selector) === "myA5") speechSetsA5 = true;
    },
  };
}
