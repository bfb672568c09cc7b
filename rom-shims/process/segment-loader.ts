import type { GuestError } from "../../emulator/errors.ts";
import { hex } from "../../emulator/hex.ts";
import { i16, pascalString, ptr, u16 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import type { Guest } from "../kernel/guest.ts";
import { JMP_ABSOLUTE } from "../kernel/jump.ts";
import { trapTableEntry } from "../kernel/trap-directory.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { HandleState } from "../memory/records.ts";
import { stripAddress } from "../memory/zone.ts";
import type { ResourceManager } from "../resources/resource-manager.ts";

export const SegmentGlobals = globals({
  CurApRefNum: [0x900, i16],
  CurApName: [0x910, pascalString(32)],
  CurJTOffset: [0x934, u16],
  CurPageOption: [0x936, i16],
  AppParmHandle: [0xaec, ptr],
});

/** A 'CODE' other than 0. The code follows. */
const SegmentHeader = record({ firstEntry: u16, entryCount: u16 });

// A jump table entry is called at its third byte:
//   unloaded   offset in the segment    MOVE.W #segment,-(SP)    _LoadSeg
//   loaded     segment                  JMP address
const UnloadedEntry = record({ offset: u16, push: u16, segment: i16, trap: u16 });
const LoadedEntry = record({ segment: i16, jump: u16, target: ptr });
export const ENTRY_SIZE = LoadedEntry.size;
export const ENTRY_CODE = 2;
const MOVE_TO_STACK = 0x3f3c;
export const LOAD_SEG = 0xa9f0;
const CHECK_LOAD = 0xa0fc;
/** In place of `firstEntry`: a segment that the application's own run-time library must load. */
const FAR_MODEL = 0xffff;

const LOCKED_OR_PURGEABLE = HandleState.locked | HandleState.purgeable;

/** Brings 'CODE' segments in when their jump table entries are called. */
export class SegmentLoader {
  constructor(
    private readonly guest: Guest,
    private readonly memory: MemoryManager,
    private readonly resources: ResourceManager,
  ) {}

  /** _LoadSeg keeps all registers, and returns to the start of the entry that called it, which by then is a jump. */
  loadAndResume(): void {
    const { guest } = this;
    const afterEntry = guest.pop32();
    const segment = i16.read(guest.bus, guest.sp);
    guest.sp += 2;
    const entry = afterEntry - ENTRY_SIZE;
    this.load(segment);
    if (LoadedEntry.at(guest.bus, entry).jump !== JMP_ABSOLUTE) {
      throw this.refusal(segment, `does not own the jump table entry at ${hex(entry)} that asked for it`);
    }
    guest.cpu.jump(entry + ENTRY_CODE);
  }

  /** `routine` is a jump table entry, as a ProcPtr to another segment is. */
  unload(routine: number): void {
    const { bus } = this.guest;
    const { segment, jump } = LoadedEntry.at(bus, routine - ENTRY_CODE);
    const handle = jump === JMP_ABSOLUTE ? this.resources.get("CODE", segment) : 0;
    if (handle === 0) return;
    const code = this.memory.deref(handle) + SegmentHeader.size;
    for (const entry of this.entriesOf(segment, handle)) {
      const loaded = LoadedEntry.copy(bus, entry);
      if (loaded.jump !== JMP_ABSOLUTE) continue;
      const offset = stripAddress(loaded.target) - code;
      UnloadedEntry.write(bus, entry, { offset, push: MOVE_TO_STACK, segment, trap: LOAD_SEG });
    }
    this.memory.setState(handle, HandleState.purgeable, LOCKED_OR_PURGEABLE);
  }

  private load(segment: number): void {
    const { guest, memory } = this;
    const handle = this.resources.get("CODE", segment);
    if (handle === 0) throw guest.crash(`system error 15: the application has no 'CODE' ${segment} to load`);
    memory.setState(handle, HandleState.locked, LOCKED_OR_PURGEABLE);
    const code = memory.deref(handle) + SegmentHeader.size;
    for (const entry of this.entriesOf(segment, handle)) {
      const { offset, push } = UnloadedEntry.copy(guest.bus, entry);
      if (push !== MOVE_TO_STACK) continue;
      LoadedEntry.write(guest.bus, entry, { segment, jump: JMP_ABSOLUTE, target: code + offset });
    }
  }

  /** A self-expanding program counts on a hook that nothing calls here, and its segment is then not at fault. */
  private refusal(segment: number, fault: string): GuestError {
    const { guest } = this;
    const hooked = guest.bus.read32(trapTableEntry(CHECK_LOAD)) !== guest.traps.unimplemented;
    const lack = `is to be expanded by a patch on the Resource Manager's hook ${hex(CHECK_LOAD, 4)}, which is not implemented`;
    return guest.crash(`'CODE' ${segment} ${hooked ? lack : fault}`);
  }

  private entriesOf(segment: number, handle: number): number[] {
    const { bus, lowMemory } = this.guest;
    const { firstEntry, entryCount } = SegmentHeader.copy(bus, this.memory.deref(handle));
    if (firstEntry === FAR_MODEL) {
      throw this.refusal(segment, "is a far-model segment, and the application has not patched LoadSeg");
    }
    const first = lowMemory.CurrentA5 + SegmentGlobals.in(bus).CurJTOffset + firstEntry;
    if (first + entryCount * ENTRY_SIZE > lowMemory.BufPtr) {
      throw this.refusal(segment, "claims entries beyond the end of the jump table");
    }
    return Array.from({ length: entryCount }, (_, index) => first + index * ENTRY_SIZE);
  }
}
