// The traps that reach the trap tables, the processor, the debugger and the bomb.

import { D1 } from "../../emulator/cpu/registers.ts";
import { hex } from "../../emulator/hex.ts";
import { bool, i8, i16, ptr, u16 } from "../../emulator/media/fields.ts";
import { globals } from "../../emulator/media/record.ts";
import type { Guest } from "../kernel/guest.ts";
import { osErr } from "../kernel/os-errors.ts";
import { arg, text } from "../kernel/parameters.ts";
import { type Entry, inRegisters, pascal, wordSelector } from "../kernel/signature.ts";
import { trapTableEntry } from "../kernel/trap-directory.ts";
import { via, via2 } from "../kernel/via.ts";
import { succeeding } from "../result-codes.ts";

/** In the trap word of GetTrapAddress and SetTrapAddress. */
const [NEW_BIT, TOOLBOX_BIT] = [0x0200, 0x0400];
/** In the 68020's CACR. */
const [ENABLE_CACHE, CLEAR_CACHE] = [0x1, 0x8];
/** VIA2 port B. */
const ADDRESSING_32_BIT = 0x08;

const MmuGlobals = globals({ MMU32Bit: [0xcb2, bool] });

const trapNum = arg("trapNum", u16);
const hwPriv = (selector: number): Entry => wordSelector(selector, { trap: 0xa198 });

export const systemRoutines = {
  GetTrapAddress: inRegisters("GetTrapAddress", [trapNum], ptr, { trapNum: "d0", result: "a0" }, { trap: 0xa146 }),
  SetTrapAddress: inRegisters(
    "SetTrapAddress",
    [arg("trapAddr", ptr), trapNum],
    osErr,
    { trapAddr: "a0", trapNum: "d0" },
    { trap: 0xa047 },
  ),
  SysError: inRegisters("SysError", [arg("errorCode", i16)], undefined, { errorCode: "d0" }, { trap: 0xa9c9 }),
  Debugger: pascal("Debugger", [], undefined, { trap: 0xa9ff }),
  DebugStr: pascal("DebugStr", [arg("message", text)], undefined, { trap: 0xabff }),
  FlushCodeCache: inRegisters("CacheFlush", [], undefined, {}, { trap: 0xa0bd }),
};

const { GetTrapAddress, SetTrapAddress } = systemRoutines;

export const systemVariants = {
  GetOSTrapAddress: { ...GetTrapAddress, trap: 0xa346 },
  GetToolTrapAddress: { ...GetTrapAddress, trap: 0xa746 },
  SetOSTrapAddress: { ...SetTrapAddress, trap: 0xa247 },
  SetToolTrapAddress: { ...SetTrapAddress, trap: 0xa647 },
};

/** What a 68000 machine lacks. */
export const routinesOf68020 = {
  SwapMMUMode: inRegisters("SwapMMUMode", [arg("mode", i8)], i8, { mode: "d0" }, { trap: 0xa05d }),
  SwapInstructionCache: inRegisters(
    "SwapInstructionCache",
    [arg("on", bool)],
    bool,
    { on: "a0", result: "a0" },
    hwPriv(0),
  ),
  FlushInstructionCache: inRegisters("FlushInstructionCache", [], osErr, {}, hwPriv(1)),
  FlushDataCache: inRegisters("FlushDataCache", [], osErr, {}, hwPriv(3)),
  FlushCodeCacheRange: inRegisters("FlushCodeCacheRange", [], osErr, {}, hwPriv(9)),
};

const [UPR_STRING, SET_APP_BASE] = [0x54, 0x57];
/** The original calls know only the numbers of the first ROM, where one table served both kinds of trap. */
const wasOSTrap = (number: number): boolean => number < 0x50 || number === UPR_STRING || number === SET_APP_BASE;

export function installSystemTraps(guest: Guest, onDebugStr: (message: string) => void): void {
  const { bus, cpu, traps } = guest;
  const caller = (): string => hex(bus.read32(guest.sp) - 2);

  function tableEntry(trapNumber: number): number {
    const isToolbox = cpu.r[D1] & NEW_BIT ? cpu.r[D1] & TOOLBOX_BIT : !wasOSTrap(trapNumber & 0x1ff);
    return trapTableEntry(isToolbox ? 0xa800 | trapNumber : trapNumber & 0xff);
  }

  function flushCache(): void {
    if (guest.model.has.instructionCache) cpu.cacr |= CLEAR_CACHE;
  }

  traps.installAll(systemRoutines, {
    GetTrapAddress: (trapNumber) => bus.read32(tableEntry(trapNumber)),
    SetTrapAddress: succeeding((address, trapNumber) => bus.write32(tableEntry(trapNumber), address)),
    SysError: (errorCode) => {
      throw guest.crash(`the program called SysError with ID ${errorCode} at ${caller()}`);
    },
    Debugger: () => onDebugStr(`user break at ${caller()}`),
    DebugStr: onDebugStr,
    FlushCodeCache: flushCache,
  });

  if (!guest.model.has.addressing32) {
    traps.withhold(routinesOf68020, "needs a Macintosh II or LC");
    return;
  }
  traps.installAll(routinesOf68020, {
    SwapMMUMode(mode): number {
      const mmu = MmuGlobals.in(bus);
      const before = mmu.MMU32Bit;
      mmu.MMU32Bit = mode !== 0;
      if (guest.model.has.mmuAddressing) cpu.setAddressMode?.(mode !== 0);
      else via2(guest).update(via.vBufB, ADDRESSING_32_BIT, mode === 0 ? 0 : ADDRESSING_32_BIT);
      return Number(before);
    },
    SwapInstructionCache(on): boolean {
      const before = (cpu.cacr & ENABLE_CACHE) !== 0;
      cpu.cacr = CLEAR_CACHE | (on ? ENABLE_CACHE : 0);
      return before;
    },
    FlushInstructionCache: succeeding(flushCache),
    // A 68020 has no data cache.
    FlushDataCache: succeeding(flushCache),
    FlushCodeCacheRange: succeeding(flushCache),
  });
}
