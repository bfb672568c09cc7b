import { array, i16, ptr, u8, u16, u32 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";

export const QHdr = record({ qFlags: u16, qHead: ptr, qTail: ptr });

/** The low-memory globals that more than one manager uses. A manager declares its own beside its code. */
export const LowMemory = globals({
  MemTop: [0x108, ptr],
  BufPtr: [0x10c, ptr],
  CPUFlag: [0x12f, u8],
  Ticks: [0x16a, u32],
  Lvl1DT: [0x192, array(ptr, 8)],
  Lvl2DT: [0x1b2, array(ptr, 8)],
  VIA: [0x1d4, ptr],
  SCCRd: [0x1d8, ptr],
  SCCWr: [0x1dc, ptr],
  SPVolCtl: [0x208, u8],
  BootDrive: [0x210, i16],
  SdVolume: [0x260, u8],
  SdEnable: [0x261, u8],
  SoundBase: [0x266, ptr],
  SoundActive: [0x27e, u8],
  ROM85: [0x28e, i16],
  ROMBase: [0x2ae, ptr],
  Lo3Bytes: [0x31a, u32],
  CurrentA5: [0x904, ptr],
  CurStackBase: [0x908, ptr],
  BoxFlag: [0xcb3, u8],
  ASCBase: [0xcc0, ptr],
  VIA2: [0xcec, ptr],
  Via2DT: [0xd70, array(ptr, 8)],
  AddrMapFlags: [0xdd0, u32],
});

/** The Memory Manager's ApplLimit: where the heap ends and the stack begins. */
export const APPL_LIMIT = 0x130;
export const OS_TRAP_TABLE = 0x400;
export const TOOLBOX_TRAP_TABLE = 0xe00;

/** The first address above the vectors, globals and trap tables. */
export const LOW_MEMORY_END = 0x2000;
