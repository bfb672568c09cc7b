import { i16, pascalString, u8, u16, u32 } from "../../emulator/media/fields.ts";
import { globals } from "../../emulator/media/record.ts";
import { hasADB } from "../../rom-shims/devices/adb.ts";
import type { Kernel } from "../../rom-shims/kernel/kernel.ts";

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
});

const [hwCbSCSI, hwCbClock, hwCbExPRAM, hwCbADB] = [0x8000, 0x4000, 0x2000, 0x0400];
const [PLUS_KEYBOARD, EXTENDED_KEYBOARD] = [0x0b, 0x02];

export function setProgramGlobals(guest: Kernel): void {
  Object.assign(ProgramGlobals.in(guest.bus.debug), {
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
