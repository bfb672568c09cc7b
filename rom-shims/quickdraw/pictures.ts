import { ptr } from "../../emulator/media/fields.ts";
import { moving, pascalTraps } from "../kernel/signature.ts";
import { id, pointer, rect } from "./arguments.ts";
import { dispose, type Ground, wordBytes } from "./handles.ts";
import type { Ports } from "./ports.ts";
import { UNPACKING } from "./ports.ts";
import { Picture, type Rectangle } from "./records.ts";

/** Version 1, a no-op and the end. */
const NO_DRAWING = [0x1101, 0x00ff];
const picture = pointer("myPicture");

const routines = moving(
  pascalTraps({
    OpenPicture: [0xa8f3, [rect], ptr],
    // Its parameter block begins with the frame.
    OpenCPicture: [0xaa20, [rect], ptr],
    ClosePicture: [0xa8f4, []],
    KillPicture: [0xa8f5, [picture]],
    GetPicture: [0xa9bc, [id], ptr],
  }),
);
const unseen = moving(pascalTraps({ DrawPicture: [0xa8f6, [picture, rect]] }));

/** A recorded picture has its frame and no drawing. */
export function installPictureTraps({ guest, memory, resources }: Ground, ports: () => Ports): void {
  function open({ top, left, bottom, right }: Rectangle): number {
    const { current } = ports();
    const size = Picture.size + 2 * NO_DRAWING.length;
    current.pnVis--;
    current.picSave = memory.handleFrom(wordBytes([size, top, left, bottom, right, ...NO_DRAWING]));
    return current.picSave;
  }

  guest.traps.installTable(routines, () => ({
    OpenPicture: open,
    OpenCPicture: open,
    ClosePicture(): void {
      const { current } = ports();
      if (current.picSave !== 0) current.pnVis++;
      current.picSave = 0;
    },
    KillPicture: (handle) => dispose(memory, handle),
    GetPicture: (picID) => resources.get("PICT", picID),
  }));
  guest.traps.installUnseen(unseen, () => ({
    DrawPicture: (handle, area) => (handle === 0 ? undefined : ports().charge(area, UNPACKING)),
  }));
}
