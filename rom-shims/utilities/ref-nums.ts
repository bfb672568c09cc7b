import { OSErr, ToolboxError } from "../kernel/os-errors.ts";

/** A reference number is the offset of a file control block in a table that starts with its length. */
const FIRST = 2;
export const FCB_SIZE = 94;
const LAST = 0x7fff - FCB_SIZE;

/** Hands out reference numbers, to open forks and resource files alike. */
export class RefNums {
  private readonly taken = new Set<number>();

  take(): number {
    let refNum = FIRST;
    while (this.taken.has(refNum)) refNum += FCB_SIZE;
    if (refNum > LAST) throw new ToolboxError(OSErr.tmfoErr, "the File Manager");
    this.taken.add(refNum);
    return refNum;
  }

  release(refNum: number): void {
    this.taken.delete(refNum);
  }
}
