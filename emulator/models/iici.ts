import { Asc, FULL_INTERRUPT_CLOCKS } from "../../devices/asc/asc.ts";
import { PSEUDO_VIAS, PseudoVia, SOUND_FLAG } from "../../devices/via/pseudo-via.ts";
import { MEMORY_CYCLE } from "../bus/timing.ts";
import { ASC_CYCLE, ASC_LINES, type Board, PSEUDO_VIA_LINES, type SoundHardware, VIA_LINES } from "./board.ts";
import { FAST, FAST_IDENTITY } from "./fast.ts";
import { KB, MB, type Model } from "./model.ts";
import { diskChips, ModularMap } from "./modular.ts";

export const iici: Model = {
  ...FAST,
  name: "iici",
  title: "Macintosh IIci",
  romSize: 512 * KB,
  ramSizes: [1 * MB, 2 * MB, 4 * MB, 5 * MB, 8 * MB],
  sound: "asc",
  via2: 0x50f26000,
  scc: { read: 0x50f04000, write: 0x50f04000, level: 4 },
  has: { ...FAST.has, waveTables: true },
  identity: {
    ...FAST_IDENTITY,
    machineType: 11,
    globals: { BoxFlag: 5, ROM85: 0x3fff, AddrMapFlags: 0x773f, CPUFlag: 2 },
  },
  wire,
};

const VIA1_PA_MODEL_ID = 0xc7;

/** The II's sound chip, with the RBV video chip giving the tick and standing in for VIA2. */
function wire(board: Board): SoundHardware {
  const via1 = board.via1({ readA: () => VIA1_PA_MODEL_ID });
  board.wireTick(via1);
  const via2 = new PseudoVia(board.via2Requests(), undefined, PSEUDO_VIAS.rbv);
  const delay = Math.round(FULL_INTERRUPT_CLOCKS * iici.ticksPerCycle);
  const asc = new Asc((active, tick) => via2.setSoundLine(active, tick), board.monitor.probe("ASC"), delay);

  ModularMap.behindMmu(board).populate(via1, [
    [0x14000, { device: board.connect("ASC", asc, ASC_LINES), timing: ASC_CYCLE }],
    [0x00000, { device: board.connect("VIA1", via1, VIA_LINES), timing: "e-clock" }],
    [0x26000, { device: board.connect("VIA2", via2, PSEUDO_VIA_LINES), timing: MEMORY_CYCLE }],
    [0x04000, board.scc(iici.scc)],
    [0x24000, board.notEmulated("video converter")],
    ...diskChips(board, "SWIM"),
  ]);
  return { name: "ASC", source: asc, interrupts: via2.interrupts, flag: SOUND_FLAG };
}
