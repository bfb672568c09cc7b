// What code may do to memory: A4 and A5, the sound buffer, the heaps, and the limits of interrupt time.
import { LINES_PER_FRAME } from "../../../../devices/time.ts";
import type { Access } from "../../../../emulator/bus/bus.ts";
import { A0, SP } from "../../../../emulator/cpu/registers.ts";
import { hex } from "../../../../emulator/hex.ts";
import { LowMemory } from "../../../../rom-shims/kernel/low-memory.ts";
import { OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import type { Signature } from "../../../../rom-shims/kernel/signature.ts";
import { memoryRoutines } from "../../../../rom-shims/memory/routines.ts";
import { type Block, stripAddress } from "../../../../rom-shims/memory/zone.ts";
import { originalRoutines } from "../../../../sound-manager/routines.ts";
import type { RuleID } from "../../../../sound-manager/validator/rules.ts";
import { staleAddressRule } from "./moved-blocks.ts";
import { mayMoveMemory } from "./moving-traps.ts";
import { globalAt } from "./registers.ts";
import type { SystemCall, Watch, WatchedCall, Watcher } from "./watcher.ts";

/** The system's own bytes lie between the screen and the sound buffer, and after the buffer RAM soon ends. */
const [BEFORE_SOUND_BUFFER, AFTER_SOUND_BUFFER] = [0x80, 0x1000];
/** A write this far past a block's end is taken for an overrun of it. */
const NEARBY = 64;
/** Zeros are `ori.b #0,d0`. Nobody writes so many in a row. */
const MOST_ZEROS = 8;

const { BlockMove, DisposeHandle, DisposePtr, HLock, SetHandleSize, SetPtrSize } = memoryRoutines;
const RESIZING: readonly Signature[] = [SetHandleSize, SetPtrSize];
const DISPOSING: readonly Signature[] = [DisposeHandle, DisposePtr];

const describeBlock = ({ size, address }: Block): string => `block of ${size} bytes at ${hex(address)}`;

export function watchMemory(watcher: Watcher): Watch {
  const { guest, heap } = watcher;
  const { memory } = watcher.system.toolbox;
  const ramEnd = guest.bus.ram.length;
  const atInterruptTime = (): boolean => watcher.frame?.interruptTime === true;
  const { SoundBase } = LowMemory.in(guest.bus.debug);
  let zeros = 0;

  function checkAccess({ address, size, write }: Omit<Access, "value">): void {
    const verb = write ? "wrote to" : "read";
    if (write && guest.model.has.soundBuffer) checkSoundBuffer(address, size);
    if (address >= ramEnd) {
      const global = globalAt(watcher, address);
      if (global) watcher.stop(watcher.blame.a5, `it ${verb} ${global}`);
      return;
    }
    const block = heap.at(address);
    if (!block) return;
    const overrun = write ? overrunBy(block, address, size) : undefined;
    if (overrun) {
      const by = address + size - overrun.address - overrun.size;
      watcher.stop("CODE-4", `it wrote ${by} bytes past the end of the ${describeBlock(overrun)}`);
    } else if (block.kind === "free") checkFreeSpace(address, write, address >= block.address);
    else if (write && address < block.address) {
      watcher.stop("CODE-4", `it wrote to ${hex(address)}, before the start of the ${describeBlock(block)}`);
    } else if (atInterruptTime() && address >= block.address && heap.isUnlocked(block)) {
      watcher.stop(watcher.blame.unlocked, `it ${verb} the unlocked ${describeBlock(block)}`);
    }
  }

  /** The block that a write has run out of, if it has. `block` is where it landed. */
  function overrunBy(block: Block, address: number, size: number): Block | undefined {
    const isLive = block.kind !== "free";
    if (isLive && address >= block.address) return address + size > block.address + block.size ? block : undefined;
    const previous = heap.at(block.start - 1);
    if (!previous || previous.kind === "free" || address >= previous.end + NEARBY) return undefined;
    const pointers = Array.from(guest.cpu.r.subarray(A0, SP), stripAddress);
    if (pointers.some((pointer) => pointer >= previous.address && pointer <= previous.address + previous.size))
      return previous;
    const isOwn = isLive ? pointers.includes(block.address) : heap.fateOf(address) !== undefined;
    return isOwn ? undefined : previous;
  }

  function checkSoundBuffer(address: number, size: number): void {
    const [offset, end] = [address - SoundBase, 2 * LINES_PER_FRAME];
    if (offset < -BEFORE_SOUND_BUFFER || offset >= end + AFTER_SOUND_BUFFER) return;
    if (offset >= 0 && offset + size <= end) return;
    const actual = `it wrote to word ${Math.floor((offset + size - 1) / 2)}, and the buffer's are 0 to ${LINES_PER_FRAME - 1}`;
    // Games have the machine to themselves, and many use the bytes around the buffer.
    if (watcher.family === "app") watcher.report("CODE-7", actual, { severity: "warning" });
    else watcher.stop("CODE-7", actual);
  }

  /** Reading a little beyond a block is common and harmless, so a read counts only where a block has been. */
  function checkFreeSpace(address: number, write: boolean, inBody: boolean): void {
    const fate = heap.fateOf(address);
    if (!write && !(fate && inBody)) return;
    const rule = fate === "moved" ? staleAddressRule(watcher) : "CODE-4";
    const where =
      fate === "moved" ? "from where a block has moved" : fate ? "in a block that has been freed" : "outside any block";
    watcher.stop(rule, `it ${write ? "wrote to" : "read"} ${hex(address)}, ${where}`);
  }

  function forbidden(rule: RuleID, name: string): void {
    const rarely = watcher.frame?.interruptTime === "rarely";
    watcher.report(rule, `it called ${name}, which is not for interrupt time`, {
      severity: rarely ? "warning" : undefined,
    });
    // The interrupted code could not know that its blocks would move.
    if (!rarely) memory.scramble = false;
  }

  return {
    access: checkAccess,

    instruction(address: number): void {
      zeros = guest.cpu.opcode === 0 ? zeros + 1 : 0;
      if (zeros === MOST_ZEROS) watcher.stop("CODE-2", `it ran into empty memory at ${hex(address)}`);
    },

    entered(frame: WatchedCall): void {
      const block = frame.is68k && frame.family === "app" ? heap.at(frame.address) : undefined;
      if (block && heap.isUnlocked(block)) watcher.stop("APP-4", `its code is in the unlocked ${describeBlock(block)}`);
    },

    trap(call): void {
      if (!watcher.frame?.interruptTime || !mayMoveMemory(guest.traps.entryOf(call))) return;
      forbidden(watcher.blame.movesMemory, guest.traps.nameOf(call) ?? hex(call.word, 4));
    },

    calling({ signature, args, pc }: SystemCall): void {
      if (pc === undefined) return;
      if (signature === BlockMove && (args.size | 0) > 0) {
        checkAccess({ address: stripAddress(args.source), size: args.size, write: false });
        // The destination is judged afterwards, so that guard bytes speak first, but by the blocks as they are now.
        heap.at(args.to);
      }
      const block = signature === HLock && atInterruptTime() ? heap.ofHandle(args.h) : undefined;
      if (block && heap.isUnlocked(block)) {
        watcher.stop(
          watcher.blame.unlocked,
          `it locks the ${describeBlock(block)} only now, when that may be on the move`,
        );
      }
      if (!watcher.frame?.interruptTime || signature.interruptSafe !== false || mayMoveMemory(signature)) return;
      if (watcher.family !== "app") forbidden(watcher.blame.movesMemory, signature.name);
      else if (signature === originalRoutines.SndDisposeChannel) watcher.stop("APP-7", "it called SndDisposeChannel");
      else forbidden("APP-8", signature.name);
    },

    called({ signature, args, pc }: SystemCall, result: unknown): void {
      if (signature === BlockMove && pc !== undefined && (args.size | 0) > 0) {
        checkAccess({ address: stripAddress(args.to), size: args.size, write: true });
      }
      const disposes = DISPOSING.includes(signature);
      if (disposes || RESIZING.includes(signature)) heap.forget();
      const given = args.p ?? args.h;
      if (!disposes || pc === undefined || result !== OSErr.memWZErr || given === 0) return;
      watcher.stop(
        watcher.blame.freesTwice,
        `it gave ${signature.name} ${hex(given)}, which is freed already or never was such a block`,
      );
    },
  };
}
