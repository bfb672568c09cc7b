import { Asc } from "../../devices/asc/asc.ts";
import { ViaFlag } from "../../devices/via/via.ts";
import {
  ASC_CYCLE,
  ASC_LINES,
  type Board,
  type SoundHardware,
  VIA_LINES,
  VIA2_PB_32_BIT,
  VIA2_PB_TICK,
} from "./board.ts";
import { INPUT_CARD, KB, MB, type Model } from "./model.ts";
import { diskChips, ModularMap } from "./modular.ts";

export const ii: Model = {
  name: "ii",
  title: "Macintosh II",
  cpu: "68020",
  ticksPerCycle: 1,
  memoryWidth: 32,
  screen: { width: 640, height: 480 },
  romBase: 0x40800000,
  romSize: 256 * KB,
  ramSize: 8 * MB,
  ramSizes: [1 * MB, 2 * MB, 4 * MB, 5 * MB, 8 * MB],
  sound: "asc",
  channels: 2,
  via1: 0x50f00000,
  via1PortA: { output: 0, direction: 0x10 },
  via2: 0x50f02000,
  asc: 0x50f14000,
  scc: { read: 0x50f04000, write: 0x50f04000, level: 4 },
  egret: 0,
  inputCard: INPUT_CARD,
  has: {
    soundBuffer: false,
    builtInInput: false,
    waveTables: true,
    via2: true,
    realVia2: true,
    tickFromVia2: true,
    instructionCache: true,
    addressing32: true,
    mmuAddressing: false,
    slots: true,
    colorQuickDraw: true,
  },
  identity: {
    machineType: 6,
    romVersion: 0x178,
    processor: 3,
    mmu: 1,
    globals: { BoxFlag: 0, ROM85: 0x3fff, AddrMapFlags: 0x1f3f, CPUFlag: 2 },
  },
  costs: {
    counted: { on: "mc68020", factor: 1 },
    measured: {
      copyByte: 2.7,
      clearByte: 1.4,
      outputSample: 7,
      fetchSample: 11,
      resampleSample: 18,
      interpolateSample: 76,
      scaleSample: 21,
      mixSample: 18,
      clipSample: 21,
      convertSample: 17,
      fourToneSample: 89,
      expandMace3Sample: 77,
      expandMace6Sample: 102,
      expandImaSample: 54,
      expandLawSample: 25,
    },
  },
  wire,
};

const VIA1_PA_MODEL_ID = 0x81;
const VIA1_PA_OVERLAY = 0x10;
/** Low: a plug is in the sound jack, so software may play in stereo. */
const VIA2_PB_NO_PLUG = 0x40;

/** The II has no video of its own: the tick is VIA2's timer 1, and starts when software starts that. */
function wire(board: Board): SoundHardware {
  const map = new ModularMap(board, { ioSize: 0x20000, romEndsOverlay: false });
  const { mode } = map;

  const via1 = board.via1({
    readA: () => VIA1_PA_MODEL_ID,
    driveA: (pins) => mode.setOverlay((pins & VIA1_PA_OVERLAY) !== 0),
  });
  const via2 = board.via2({
    readB: () => 0xff & ~VIA2_PB_NO_PLUG,
    driveB(pins, tick) {
      via1.setLine("CA1", (pins & VIA2_PB_TICK) !== 0, tick);
      mode.setBits32((pins & VIA2_PB_32_BIT) !== 0);
    },
  });
  const asc = new Asc((active, tick) => via2.setLine("CB1", !active, tick), board.monitor.probe("ASC"));

  map.populate(via1, [
    [0x14000, { device: board.connect("ASC", asc, ASC_LINES), timing: ASC_CYCLE }],
    [0x00000, { device: board.connect("VIA1", via1, VIA_LINES), timing: "e-clock" }],
    [0x02000, { device: board.connect("VIA2", via2, VIA_LINES), timing: "e-clock" }],
    [0x04000, board.scc(ii.scc)],
    ...diskChips(board, "IWM"),
  ]);
  return { name: "ASC", source: asc, interrupts: via2.interrupts, flag: ViaFlag.CB1 };
}
