import { EnhancedAsc } from "../../devices/asc/enhanced-asc.ts";
import { ViaFlag } from "../../devices/via/via.ts";
import { ASC_CYCLE, ASC_LINES, type Board, type SoundHardware, VIA_LINES, VIA2_PB_TICK } from "./board.ts";
import { FAST, FAST_IDENTITY } from "./fast.ts";
import { MB, type Model } from "./model.ts";
import { ModularMap } from "./modular.ts";

export const quadra700: Model = {
  ...FAST,
  name: "quadra700",
  title: "Macintosh Quadra 700",
  romSize: 1 * MB,
  ramSizes: [4 * MB, 8 * MB],
  sound: "easc",
  via2: 0x50f02000,
  scc: { read: 0x50f0c000, write: 0x50f0c000, level: 4 },
  has: { ...FAST.has, realVia2: true, tickFromVia2: true },
  identity: {
    ...FAST_IDENTITY,
    machineType: 22,
    globals: { BoxFlag: 16, ROM85: 0x3fff, AddrMapFlags: 0x05a0183f, CPUFlag: 2 },
  },
  wire,
};

const VIA1_PA_MODEL_ID = 0xc1;

/** Two 6522s as on the II. The DFAC, which here serves only the input, is left out. */
function wire(board: Board): SoundHardware {
  const via1 = board.via1({ readA: () => VIA1_PA_MODEL_ID });
  const via2 = board.via2({ driveB: (pins, tick) => via1.setLine("CA1", (pins & VIA2_PB_TICK) !== 0, tick) });
  const interrupt = (active: boolean, tick: number): void => via2.setLine("CB1", !active, tick);
  const sound = new EnhancedAsc(interrupt, board.monitor.probe("EASC"), board.refusal("enhanced ASC"));

  const ethernet = board.notEmulated("Ethernet controller");
  ModularMap.behindMmu(board).populate(via1, [
    [0x14000, { device: board.connect("EASC", sound, ASC_LINES), timing: ASC_CYCLE }],
    [0x00000, { device: board.connect("VIA1", via1, VIA_LINES), timing: "e-clock" }],
    [0x02000, { device: board.connect("VIA2", via2, VIA_LINES), timing: "e-clock" }],
    [0x0c000, board.scc(quadra700.scc)],
    [0x08000, ethernet],
    [0x0a000, ethernet],
    [0x0e000, board.notEmulated("SCSI controller")],
    [0x1e000, board.notEmulated("floppy controller (SWIM)")],
  ]);
  return { name: "EASC", source: sound, interrupts: via2.interrupts, flag: ViaFlag.CB1 };
}
