import { TICKS_PER_SECOND, TICKS_PER_VIA_CYCLE } from "../../devices/time.ts";
import type { CpuType } from "../../emulator/cpu/registers.ts";
import { i16, pascalString, u8, u16, u32 } from "../../emulator/media/fields.ts";
import { globals } from "../../emulator/media/record.ts";
import type { Model } from "../../emulator/models/model.ts";
import type { Kernel } from "../../rom-shims/kernel/kernel.ts";
import { hasADB } from "../../rom-shims/utilities/gestalt.ts";

/** Low memory that no manager here needs, but that programs and their libraries' glue read. */
const ProgramGlobals = globals({
  MonkeyLives: [0x100, i16],
  RndSeed: [0x156, u32],
  KeyThresh: [0x18e, i16],
  KeyRepThresh: [0x190, i16],
  KbdType: [0x21e, u8],
  FinderName: [0x2e0, pascalString(16)],
  DoubleTime: [0x2f0, u32],
  CaretTime: [0x2f4, u32],
  MinStack: [0x31e, u32],
  DefltStack: [0x322, u32],
  OneOne: [0xa02, u32],
  MinusOne: [0xa06, u32],
  SysResName: [0xad8, pascalString(16)],
  HWCfgFlags: [0xb22, u16],
  TimeVIADB: [0xcea, u16],
  TimeDBRA: [0xd00, u16],
  TimeSCCDB: [0xd02, u16],
});

const [hwCbSCSI, hwCbClock, hwCbExPRAM, hwCbADB] = [0x8000, 0x4000, 0x2000, 0x0400];
const [PLUS_KEYBOARD, EXTENDED_KEYBOARD] = [0x0b, 0x02];

/** Processor clocks for a DBRA that loops, and for a TST.B (An) before it, from code in ROM. */
const LOOP_CLOCKS: Partial<Record<CpuType, readonly [dbra: number, test: number]>> = { "68000": [10, 8] };
const CACHED_LOOP_CLOCKS = [6, 6] as const;

/** The ROM times these loops at start-up. An access to the VIA ends with a cycle of its slow clock. */
function loopsPerMillisecond({ cpu, ticksPerCycle }: Model): Record<`Time${"DBRA" | "SCCDB" | "VIADB"}`, number> {
  const [dbra, test] = LOOP_CLOCKS[cpu] ?? CACHED_LOOP_CLOCKS;
  const polling = (dbra + test) * ticksPerCycle;
  const count = (ticks: number): number => Math.round(TICKS_PER_SECOND / 1000 / ticks);
  const viaCycles = Math.ceil(polling / TICKS_PER_VIA_CYCLE + 0.5);
  return {
    TimeDBRA: count(dbra * ticksPerCycle),
    TimeSCCDB: count(polling),
    TimeVIADB: count(viaCycles * TICKS_PER_VIA_CYCLE),
  };
}

export function setProgramGlobals(guest: Kernel): void {
  Object.assign(ProgramGlobals.in(guest.bus.debug), {
    ...loopsPerMillisecond(guest.model),
    MonkeyLives: -1,
    RndSeed: 1,
    KeyThresh: 24,
    KeyRepThresh: 6,
    KbdType: hasADB(guest) ? EXTENDED_KEYBOARD : PLUS_KEYBOARD,
    FinderName: "Finder",
    DoubleTime: 32,
    CaretTime: 32,
    MinStack: 0x400,
    DefltStack: 0x2000,
    OneOne: 0x00010001,
    MinusOne: -1,
    SysResName: "System",
    HWCfgFlags: hwCbSCSI | hwCbClock | hwCbExPRAM | (hasADB(guest) ? hwCbADB : 0),
  });
}
