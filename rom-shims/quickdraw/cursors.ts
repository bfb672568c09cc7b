import { ptr } from "../../emulator/media/fields.ts";
import { MOVES, pascalTraps } from "../kernel/signature.ts";
import { trapTableEntry } from "../kernel/trap-directory.ts";
import { id, pointer, pt } from "./arguments.ts";
import type { Ground } from "./handles.ts";
import type { Ports } from "./ports.ts";

const routines = pascalTraps({
  InitCursor: [0xa850, []],
  HideCursor: [0xa852, []],
  ShowCursor: [0xa853, []],
  ShieldCursor: [0xa855, [pointer("shieldRect"), pt]],
  GetCursor: [0xa9b9, [id], ptr, MOVES],
});
const unseen = pascalTraps({ SetCursor: [0xa851, [pointer("crsr")]], ObscureCursor: [0xa856, []] });

/** JHideCursor and its kin, which take as many bytes of arguments as these traps do. */
const VECTORS = [
  [0x800, routines.HideCursor],
  [0x804, routines.ShowCursor],
  [0x808, routines.ShieldCursor],
  [0x814, routines.InitCursor],
  [0x81c, unseen.ObscureCursor],
] as const;

/** The cursor has a level and no image. */
export function installCursorTraps({ guest, resources }: Ground, ports: () => Ports): void {
  const { bus, traps } = guest;
  traps.installUnseen(unseen);
  traps.installTable(routines, () => {
    const { lowMemory } = ports();
    const setLevel = (level: number): void => {
      lowMemory.CrsrState = Math.min(0, level);
      lowMemory.CrsrVis = level >= 0;
    };
    return {
      InitCursor: () => setLevel(0),
      HideCursor: () => setLevel(lowMemory.CrsrState - 1),
      ShieldCursor: () => setLevel(lowMemory.CrsrState - 1),
      ShowCursor: () => setLevel(lowMemory.CrsrState + 1),
      GetCursor: (cursorID) => resources.get("CURS", cursorID),
    };
  });
  guest.unnoticed(() => {
    for (const [vector, { trap = 0 }] of VECTORS) bus.write32(vector, bus.read32(trapTableEntry(trap)));
  });
}
