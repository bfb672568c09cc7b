import { D1 } from "../../emulator/cpu/registers.ts";
import { str255 } from "../../emulator/media/fields.ts";
import { PositionMode } from "../devices/records.ts";
import { beginRequest, isAsynchronous, positionModeOf, type Request } from "../devices/requests.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr } from "../kernel/os-errors.ts";
import type { Waiting } from "../kernel/waiting.ts";
import { copyFromGuest, copyToGuest } from "../memory/block-move.ts";
import { resultOf, valueOrCode } from "../result-codes.ts";
import type { FileManager, ForkName } from "./file-manager.ts";
import type { OpenFork } from "./open-fork.ts";
import { WDParam } from "./records.ts";
import { fileFailure, type Path } from "./volume.ts";

/** In `ioPosMode`: stop reading after the character in its high byte. */
const NEWLINE_MODE = 0x80;
/** In the trap word: the block has a directory ID. */
const HFS_BIT = 0x0200;

/** What a file is opened for. */
export const Permission = { fsCurPerm: 0, fsRdPerm: 1, fsWrPerm: 2, fsRdWrPerm: 3, fsRdWrShPerm: 4 } as const;

/** Whether a permission asks to write; undefined for "if possible". */
export function wantsToWrite(permission: number): boolean | undefined {
  return permission === Permission.fsCurPerm ? undefined : permission !== Permission.fsRdPerm;
}

export const isHierarchical = (pb: Request): boolean => (pb.ioTrap & HFS_BIT) !== 0;

/** The File Manager's parameter-block calls. Each is made from a trap, whose word says whether it is asynchronous. */
export class FileRequests {
  constructor(
    private readonly guest: Guest,
    private readonly files: FileManager,
  ) {}

  /** Does `work` when the request's turn comes, and `seconds` later. */
  *perform(pb: Request, work: () => void, seconds: number = 0): Waiting<number> {
    const { guest, files } = this;
    const trap = guest.cpu.r[D1] & 0xffff;
    beginRequest(pb, trap);
    guest.pay(costs.step);
    if (isAsynchronous(trap)) {
      files.queue.submit(pb, seconds, work);
      return OSErr.noErr;
    }
    yield* files.queue.occupy(seconds);
    pb.ioResult = resultOf(work);
    return pb.ioResult;
  }

  dirIDIn(pb: Request): number {
    return isHierarchical(pb) ? WDParam.at(this.guest.bus, pb.address).ioWDDirID : 0;
  }

  pathIn(pb: Request): Exclude<Path, string> {
    const name = pb.ioNamePtr === 0 ? "" : str255.read(this.guest.bus, pb.ioNamePtr);
    return { vRefNum: pb.ioVRefNum, parID: this.dirIDIn(pb), name };
  }

  open(pb: Request, fork: ForkName): Waiting<number> {
    return this.perform(pb, () => {
      pb.ioRefNum = 0;
      pb.ioRefNum = this.files.open(this.pathIn(pb), { fork, write: wantsToWrite(pb.ioPermssn) });
    });
  }

  close(pb: Request): Waiting<number> {
    return this.perform(pb, () => this.files.close(pb.ioRefNum));
  }

  read(pb: Request): Waiting<number> {
    const available = valueOrCode(() => this.files.getEOF(pb.ioRefNum));
    return this.transfer(pb, Math.min(pb.ioReqCount, available), (path) => {
      const newline = pb.ioPosMode & NEWLINE_MODE ? (pb.ioPosMode >> 8) & 0xff : undefined;
      const bytes = path.read(pb.ioReqCount, newline);
      // The disk's time covers the copy.
      copyToGuest(this.guest, pb.ioBuffer, bytes, 0);
      pb.ioActCount = bytes.length;
      const endsLine = newline !== undefined && bytes.at(-1) === newline;
      if (bytes.length < pb.ioReqCount && !endsLine) throw fileFailure(OSErr.eofErr);
    });
  }

  write(pb: Request): Waiting<number> {
    return this.transfer(pb, Math.min(pb.ioReqCount, this.guest.ramSize), (path) => {
      if (pb.ioReqCount < 0) throw fileFailure(OSErr.paramErr);
      path.write(copyFromGuest(this.guest, pb.ioBuffer, pb.ioReqCount, 0));
      pb.ioActCount = pb.ioReqCount;
    });
  }

  /** Moves the mark as the block says, does `work`, and reports the mark even if either fails. */
  atPosition(pb: Request, work: (path: OpenFork) => void = () => {}): void {
    const path = this.files.path(pb.ioRefNum);
    const mode = positionModeOf(pb);
    const origin =
      mode === PositionMode.fsFromStart ? 0 : mode === PositionMode.fsFromLEOF ? path.fork.length : path.mark;
    try {
      path.seek(origin + (mode === PositionMode.fsAtMark ? 0 : pb.ioPosOffset));
      work(path);
    } finally {
      pb.ioPosOffset = path.mark;
    }
  }

  private transfer(pb: Request, bytes: number, work: (path: OpenFork) => void): Waiting<number> {
    pb.ioActCount = 0;
    return this.perform(pb, () => this.atPosition(pb, work), this.files.secondsFor(bytes));
  }
}
