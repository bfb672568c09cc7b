// What code may do below the heaps: NIL, the vectors, the globals, and pointers that nobody relocated.

import { TICKS_PER_SECOND } from "../../../../devices/time.ts";
import type { Access } from "../../../../emulator/bus/bus.ts";
import { A0, SP } from "../../../../emulator/cpu/registers.ts";
import { Vector } from "../../../../emulator/cpu/vectors.ts";
import { hex } from "../../../../emulator/hex.ts";
import { LOW_MEMORY_END, LowMemory } from "../../../../rom-shims/kernel/low-memory.ts";
import { OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import { memoryRoutines } from "../../../../rom-shims/memory/routines.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import { isTrapWord } from "./place.ts";
import type { Watch, Watcher } from "./watcher.ts";

/** The exception vectors end here, and the low-memory globals begin. */
const VECTORS_END = 0x100;

/** How far into a table an index may lead, and how far past the code a linker may put variables. */
const REACH = 0x200;
/** Smaller longs are numbers far more often than addresses. */
const LEAST_POINTER = 0x20;

const { Lvl1DT, Lvl2DT, Via2DT, ...scalars } = LowMemory.addresses;
/** With those that sound code is known to use besides: a compiler reaches them through a register. */
const GLOBALS = new Set(
  Object.values({
    ...scalars,
    ...{ TheZone: 0x118, UTableBase: 0x11c, RndSeed: 0x156, SysVersion: 0x15a, MBState: 0x172, KeyMap: 0x174 },
    ...{ Time: 0x20c, MemErr: 0x220, SoundPtr: 0x262, SoundLevel: 0x27f, CurPitch: 0x280, SysZone: 0x2a6 },
    ...{ ApplZone: 0x2aa, Mouse: 0x830, JIODone: 0x8fc, CurMap: 0xa5a, ResErr: 0xa60, HWCfgFlags: 0xb22 },
    ...{ MMU32Bit: 0xcb2, TimeDBRA: 0xd00, JDTInstall: 0xd9c },
  }),
);
const HANDLER_TABLES = [4 * Vector.autovector, Lvl1DT, Lvl2DT, Via2DT];
const HANDLER_TABLE_SIZE = 8 * 4;
/** Where an instruction's first three extension words are. */
const EXTENSIONS = [2, 4, 6];

const isMoveLong = (opcode: number): boolean => opcode >> 12 === 2;
/** Whether the operand, or a MOVE's destination, is (xxx).W. */
const hasShortAddress = (opcode: number): boolean =>
  (opcode & 0x3f) === 0x38 || (opcode >> 14 === 0 && (opcode & 0xfc0) === 0x1c0);

export function watchLowMemory(watcher: Watcher): Watch {
  const { guest, heap } = watcher;
  const { cpu } = guest;
  const { debug } = guest.bus;
  const { memory } = watcher.system.toolbox;
  const splitsLongs = !guest.model.has.instructionCache;
  const innocent = new Set<number>();
  /** A purged handle that the code has locked, and so means to use. */
  let purged = 0;
  /** It is reported once the instruction is over, since a write may follow, which says more. */
  let nilRead: number | undefined;

  // This watch sees TypeScript too, which may have been handed the NIL.
  guest.bus.watch({ start: 0, end: VECTORS_END, writes: true }, ({ address }) => {
    watcher.stopAtNil(
      watcher.culprit?.nilRule ?? watcher.nilRule ?? "CODE-1",
      `it wrote to ${hex(address)}, through NIL or into the vectors`,
    );
  });

  function isVectorFetch(address: number): boolean {
    const { lastException, instructionAddress, ipl } = cpu;
    const vector = address >> 2;
    return (
      (vector === lastException?.vector && lastException.address === instructionAddress) ||
      (ipl > 0 && vector === Vector.autovector + ipl)
    );
  }

  /** Where the operand that an access is part of may start. */
  const startsOf = ({ address, size }: Access): number[] =>
    splitsLongs && size === 2 ? [address, address - 2] : [address];

  const isAtTrap = (): boolean => isTrapWord(watcher.culprit ? debug.read16(watcher.culprit.pc) : cpu.opcode);

  function isKnown(access: Access): boolean {
    const { address, size } = access;
    const inTable = HANDLER_TABLES.some((table) => address >= table && address < table + HANDLER_TABLE_SIZE);
    return (inTable && size === (splitsLongs ? 2 : 4)) || startsOf(access).some((start) => GLOBALS.has(start));
  }

  /** A linker's addresses are long, so a short one in the instruction is the author's. */
  function isSpeltOut(access: Access, pc: number): boolean {
    const isShortAddress = (at: number): boolean =>
      startsOf(access).includes(debug.read16(at)) && debug.read16(at - 2) !== 0;
    return hasShortAddress(debug.read16(pc)) && EXTENSIONS.some((offset) => isShortAddress(pc + offset));
  }

  /** A field that lies deep in a record is past the vectors. */
  function isFieldOfNil(access: Access, pc: number): boolean {
    const isOffset = (at: number): boolean => startsOf(access).includes(debug.read16(pc + at));
    return cpu.r.subarray(A0, SP).includes(0) && EXTENSIONS.some(isOffset);
  }

  /** The long in the code that would lead to `address` if the code were at 0. */
  function pointerTo(address: number, pc: number): number | undefined {
    const code = heap.at(pc);
    if (!code || address >= code.size + REACH || innocent.has(address)) return undefined;
    const bases = [...cpu.r, ...EXTENSIONS.map((offset) => debug.read32(pc + offset))];
    if (!bases.some((base) => base >= LEAST_POINTER && base > address - REACH && base <= address + 4)) return undefined;
    let best: number | undefined;
    for (let at = 0; at + 4 <= code.size; at += 2) {
      const value = debug.read32(code.address + at);
      if (value >= Math.max(LEAST_POINTER, best ?? 0, address - REACH) && value <= address) best = value;
    }
    if (best === undefined) innocent.add(address);
    return best;
  }

  function checkVectorRead(access: Access): void {
    const { address } = access;
    if (purged !== 0 && memory.deref(purged) === 0) {
      watcher.stop("CODE-4", `it read ${hex(address)}, through the handle ${hex(purged)}, whose block has been purged`);
    }
    const { culprit, family } = watcher;
    if (culprit?.nilRule) watcher.stopAtNil(culprit.nilRule, `it read ${hex(address)}, through NIL`);
    if (!culprit || family === "app" || watcher.nilRule || watcher.excuse) return;
    if (!isKnown(access) && !isSpeltOut(access, culprit.pc)) nilRead = address;
  }

  function checkGlobal(access: Access): void {
    if (isKnown(access)) return;
    const { address, write } = access;
    const { culprit } = watcher;
    // An application is relocated by its own start-up code, and uses globals of every kind.
    const isApplications = !culprit || watcher.family === "app";
    const isComputed = !isApplications && !isSpeltOut(access, culprit.pc);
    if (isComputed && write && isFieldOfNil(access, culprit.pc))
      watcher.stopAtNil(culprit.nilRule ?? watcher.nilRule ?? "CODE-1", `it wrote to ${hex(address)}, through NIL`);
    const pointer = isComputed ? pointerTo(address, culprit.pc) : undefined;
    if (pointer !== undefined && !watcher.excuse) {
      const verb = write ? "wrote to" : "read";
      watcher.stop(
        "CODE-6",
        `it ${verb} ${hex(address)}; ${hex(pointer)} in the code is an offset that nobody relocated`,
      );
    }
    if (write || !isMoveLong(cpu.opcode) || debug.read32(address) !== 0 || watcher.excuse) return;
    // Many of an application's globals are rightly NIL, so there it excuses only what follows at once.
    watcher.unsetGlobal = { address, until: isApplications ? guest.now + TICKS_PER_SECOND / 10_000 : Infinity };
  }

  function check(access: Access): void {
    if (access.address >= VECTORS_END) checkGlobal(access);
    else if (!access.write && !isVectorFetch(access.address)) checkVectorRead(access);
  }

  return {
    access(access: Access): void {
      // The dispatcher reads the trap table on behalf of a trap word.
      if (access.address < LOW_MEMORY_END && !isAtTrap()) check(access);
    },

    calling({ signature, args, pc }): void {
      if (signature !== memoryRoutines.BlockMove || pc === undefined || (args.size | 0) <= 0) return;
      const address = stripAddress(args.source);
      if (address < LOW_MEMORY_END) check({ address, size: args.size, value: 0, write: false });
    },

    instruction(address: number): void {
      if (nilRead !== undefined) {
        const actual = `it read ${hex(nilRead)}, through NIL or an unrelocated pointer`;
        nilRead = undefined;
        watcher.report("CODE-6", actual, { severity: "warning" });
      }
      const pc = stripAddress(address);
      if (pc >= LOW_MEMORY_END) return;
      if (pc < VECTORS_END) watcher.stopAtNil(watcher.blame.callsNil, `it jumped to ${hex(address)}, through NIL`);
      if (watcher.family !== "app") watcher.stopAtNil("CODE-6", `it jumped to ${hex(address)}, which nobody relocated`);
    },

    called({ signature, args, pc }, result): void {
      if (signature === memoryRoutines.HLock && pc !== undefined) purged = result === OSErr.nilHandleErr ? args.h : 0;
    },
  };
}
