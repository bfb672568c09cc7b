import { SonoraSound } from "../../devices/asc/sonora-sound.ts";
import { Dfac } from "../../devices/dfac.ts";
import { PSEUDO_VIAS, PseudoVia, SOUND_FLAG } from "../../devices/via/pseudo-via.ts";
import { MEMORY_CYCLE } from "../bus/timing.ts";
import { ASC_CYCLE, ASC_LINES, type Board, PSEUDO_VIA_LINES, type SoundHardware, VIA_LINES } from "./board.ts";
import { via1WithEgret } from "./egret-wiring.ts";
import { FAST, FAST_IDENTITY } from "./fast.ts";
import { MB, type Model } from "./model.ts";
import { diskChips, ModularMap } from "./modular.ts";

export const lc3: Model = {
  ...FAST,
  name: "lc3",
  title: "Macintosh LC III",
  romSize: 1 * MB,
  ramSizes: [4 * MB, 5 * MB, 6 * MB, 8 * MB],
  sound: "sonora",
  via2: 0x50f26000,
  scc: { read: 0x50f04000, write: 0x50f04000, level: 4 },
  identity: {
    ...FAST_IDENTITY,
    machineType: 27,
    globals: { BoxFlag: 21, ROM85: 0x3fff, AddrMapFlags: 0x773f, CPUFlag: 2 },
  },
  wire,
};

const VIA1_PA_MODEL_ID = 0x80;

/** The Sonora holds both VIAs, the tick and the FIFOs. The volume is the DFAC's, as on the LC. */
function wire(board: Board): SoundHardware {
  const via2 = new PseudoVia(board.via2Requests(), undefined, PSEUDO_VIAS.sonora);
  const dfac = new Dfac(board.microphone);
  const interrupt = (active: boolean, tick: number): void => via2.setSoundLine(active, tick);
  const sound = new SonoraSound(dfac, interrupt, board.monitor.probe("Sonora"), board.refusal("Sonora"));
  const via1 = via1WithEgret(board, VIA1_PA_MODEL_ID, dfac, sound);
  board.wireTick(via1);

  const video = board.notEmulated("video circuit");
  ModularMap.behindMmu(board).populate(via1, [
    [0x14000, { device: board.connect("Sonora", sound, ASC_LINES), timing: ASC_CYCLE }],
    [0x00000, { device: board.connect("VIA1", via1, VIA_LINES), timing: "e-clock" }],
    [0x26000, { device: board.connect("VIA2", via2, PSEUDO_VIA_LINES), timing: MEMORY_CYCLE }],
    [0x04000, board.scc(lc3.scc)],
    [0x24000, video],
    [0x28000, video],
    ...diskChips(board, "SWIM"),
  ]);
  return { name: "Sonora", source: sound, interrupts: via2.interrupts, flag: SOUND_FLAG };
}
