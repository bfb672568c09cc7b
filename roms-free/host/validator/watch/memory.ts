// What code may do to memory: NIL and the vectors, A5, the heaps, and the limits of interrupt time.
import type { Access } from "../../../../emulator/bus/bus.ts";
import { hex } from "../../../../emulator/hex.ts";
import { OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import type { Signature } from "../../../../rom-shims/kernel/signature.ts";
import { memoryRoutines } from "../../../../rom-shims/memory/routines.ts";
import { type Block, stripAddress } from "../../../../rom-shims/memory/zone.ts";
import { originalRoutines } from "../../../../sound-manager/routines.ts";
import type { RuleID } from "../../../../sound-manager/validator/rules.ts";
import { staleAddressRule } from "./moved-blocks.ts";
import { mayMoveMemory } from "./moving-traps.ts";
import { offsetFromPoisonedA5 } from "./registers.ts";
import type { Frame, SystemCall, Watch, Watcher } from "./watcher.ts";

/** The exception vectors end here, and the low-memory globals begin. */
const VECTORS_END = 0x100;
const AUTOVECTORS = 24;
/** Zeros are `ori.b #0,d0`. Nobody writes so many in a row. */
const MOST_ZEROS = 8;

const { BlockMove, DisposeHandle, DisposePtr, HLock, SetHandleSize, SetPtrSize } = memoryRoutines;
const RESIZING: readonly Signature[] = [SetHandleSize, SetPtrSize];

const describeBlock = ({ size, address }: Block): string => `block of ${size} bytes at ${hex(address)}`;

export function watchMemory(watcher: Watcher): Watch {
  const { guest, heap } = watcher;
  const { memory } = watcher.system.toolbox;
  const ramEnd = guest.bus.ram.length;
  const atInterruptTime = (): boolean => watcher.frame?.interruptTime === true;
  let zeros = 0;
  /** A purged handle that the code has locked, and so means to use. */
  let purged = 0;

  // This watch sees TypeScript too, which may have been handed the NIL.
  guest.bus.watch({ start: 0, end: VECTORS_END, writes: true }, ({ address }) => {
    watcher.stop(
      watcher.culprit?.nilRule ?? watcher.nilRule ?? "CODE-1",
      `it wrote to ${hex(address)}, through NIL or into the vectors`,
    );
  });

  function isVectorFetch(address: number): boolean {
    const { lastException, instructionAddress, ipl } = guest.cpu;
    const vector = address >> 2;
    return (
      (vector === lastException?.vector && lastException.address === instructionAddress) ||
      (ipl > 0 && vector === AUTOVECTORS + ipl)
    );
  }

  function checkAccess({ address, size, write }: Omit<Access, "value">): void {
    const verb = write ? "wrote to" : "read";
    if (address >= ramEnd) {
      const offset = offsetFromPoisonedA5(watcher, address);
      if (offset !== undefined)
        watcher.stop(watcher.blame.a5, `it ${verb} ${offset}(A5), and A5 is the interrupted code's`);
      return;
    }
    const throughNil = address < VECTORS_END && !write && !isVectorFetch(address);
    if (throughNil && purged !== 0 && memory.deref(purged) === 0) {
      watcher.stop("CODE-4", `it read ${hex(address)}, through the handle ${hex(purged)}, whose block has been purged`);
    }
    const rule = throughNil && watcher.culprit?.nilRule;
    if (rule) watcher.stop(rule, `it read ${hex(address)}, through NIL`);

    const block = heap.at(address);
    if (!block) return;
    if (block.kind === "free") checkFreeSpace(address, write, address >= block.address);
    else if (write && address < block.address) {
      watcher.stop("CODE-4", `it wrote to ${hex(address)}, in the header of the ${describeBlock(block)}`);
    } else if (write && address + size > block.address + block.size) {
      watcher.stop("CODE-4", `it wrote past the end of the ${describeBlock(block)}`);
    } else if (atInterruptTime() && address >= block.address && heap.isUnlocked(block)) {
      watcher.stop(watcher.blame.unlocked, `it ${verb} the unlocked ${describeBlock(block)}`);
    }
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
      if (stripAddress(address) < VECTORS_END)
        watcher.stop(watcher.blame.callsNil, `it jumped to ${hex(address)}, through NIL`);
      zeros = guest.cpu.opcode === 0 ? zeros + 1 : 0;
      if (zeros === MOST_ZEROS) watcher.stop("CODE-2", `it ran into empty memory at ${hex(address)}`);
    },

    entered(frame: Frame): void {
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
      if (signature === HLock && pc !== undefined) purged = result === OSErr.nilHandleErr ? args.h : 0;
      if (RESIZING.includes(signature) || signature === DisposePtr || signature === DisposeHandle) heap.forget();
      if (pc === undefined || result !== OSErr.memWZErr || (signature !== DisposePtr && signature !== DisposeHandle))
        return;
      const given = hex(args.p ?? args.h);
      watcher.stop(
        watcher.blame.freesTwice,
        `it gave ${signature.name} ${given}, which is freed already or never was such a block`,
      );
    },
  };
}
