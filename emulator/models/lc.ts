import { V8Sound } from "../../devices/asc/v8-sound.ts";
import type { Chip } from "../../devices/chip.ts";
import { Dfac } from "../../devices/dfac.ts";
import { PseudoVia, SOUND_FLAG } from "../../devices/via/pseudo-via.ts";
import type { AddressRegion } from "../bus/address-map.ts";
import { MEMORY_CYCLE } from "../bus/timing.ts";
import { AddressMode } from "./address-mode.ts";
import {
  ASC_CYCLE,
  ASC_LINES,
  type Board,
  OPEN_BUS,
  PSEUDO_VIA_LINES,
  type SoundHardware,
  VIA_LINES,
  VIA2_PB_32_BIT,
} from "./board.ts";
import { loadDfac, via1WithEgret } from "./egret-wiring.ts";
import { INPUT_CARD, KB, MB, type Model } from "./model.ts";
import { CHIP_SIZE, type Chips, diskChips } from "./modular.ts";

export const lc: Model = {
  name: "lc",
  title: "Macintosh LC",
  cpu: "68020",
  ticksPerCycle: 1,
  memoryWidth: 16,
  screen: { width: 640, height: 480 },
  romBase: 0x40a00000,
  romSize: 512 * KB,
  ramSize: 10 * MB,
  ramSizes: [2 * MB, 4 * MB, 6 * MB, 10 * MB],
  sound: "v8",
  channels: 1,
  via1: 0x50f00000,
  via1PortA: { output: 0, direction: 0x10 },
  via2: 0x50f26000,
  asc: 0x50f14000,
  scc: { read: 0x50f04000, write: 0x50f04000, level: 4 },
  egret: 0x50f0e000,
  inputCard: INPUT_CARD,
  has: {
    soundBuffer: false,
    builtInInput: true,
    waveTables: false,
    via2: true,
    realVia2: false,
    tickFromVia2: false,
    instructionCache: true,
    addressing32: true,
    mmuAddressing: false,
    slots: true,
    colorQuickDraw: true,
  },
  identity: {
    machineType: 19,
    romVersion: 0x67c,
    processor: 3,
    mmu: 0,
    globals: { BoxFlag: 13, ROM85: 0x3fff, AddrMapFlags: 0x773f, CPUFlag: 2 },
  },
  costs: {
    // The bus is half as wide as the II's.
    counted: { on: "mc68020", factor: 1.2 },
    // Fitted to ASCTester's count of interrupts on a real LC.
    interruptDispatch: 360,
    measured: {
      copyByte: 4.7,
      clearByte: 2.4,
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
      expandMace6Sample: 122,
      expandImaSample: 58,
      expandLawSample: 25,
    },
  },
  wire,
};

const VIA1_PA_MODEL_ID = 0xd5;
const IO_BASE = 0xf00000;
const A31 = 0x80000000;
const NO_LINES = { shift: 0, mask: 0 };

/** The V8 decodes only A23-A0 and, in 32-bit mode, A31; and it ends the overlay by itself. */
function wire(board: Board): SoundHardware {
  const { bus } = board;
  const mode = new AddressMode(map);

  const via2 = new PseudoVia(board.via2Requests(), (pins) => mode.setBits32((pins & VIA2_PB_32_BIT) !== 0));
  const dfac = new Dfac(board.microphone);
  const sound = new V8Sound(dfac, (active, tick) => via2.setSoundLine(active, tick), board.monitor.probe("V8"));
  const via1 = via1WithEgret(board, VIA1_PA_MODEL_ID, dfac, sound);
  board.wireTick(via1);

  const chips: Chips = [
    [0x14000, { device: board.connect("V8", sound, ASC_LINES), timing: ASC_CYCLE }],
    [0x00000, { device: board.connect("VIA1", via1, VIA_LINES), timing: "e-clock" }],
    [0x26000, { device: board.connect("VIA2", via2, PSEUDO_VIA_LINES), timing: MEMORY_CYCLE }],
    [0x0e000, { device: board.connect("DFAC", dfacRegister(board, dfac, sound), NO_LINES), timing: "e-clock" }],
    [0x04000, board.scc(lc.scc)],
    [0x24000, board.notEmulated("video converter")],
    ...diskChips(board, "SWIM"),
  ];
  const io: AddressRegion[] = [
    ...chips.map(([offset, target]) => ({ start: IO_BASE + offset, end: IO_BASE + offset + CHIP_SIZE, target })),
    { start: 0xe00000, end: 0xf00000, ignored: A31, target: board.inputCardSocket(via1) },
  ];

  function map(): void {
    const top = bus.ram.length;
    const regions: AddressRegion[] = [
      { start: 0x000000, end: top, target: mode.overlay ? "rom" : "ram" },
      {
        start: 0xa00000,
        end: 0xe00000,
        target: "rom",
        onAccess: mode.overlay ? () => mode.setOverlay(false) : undefined,
      },
      ...io,
      { start: top, end: 0xa00000, target: OPEN_BUS },
    ];
    bus.map({ addressMask: mode.bits32 ? A31 + 0xffffff : 0xffffff, regions });
  }

  map();
  return { name: "V8", source: sound, interrupts: via2.interrupts, flag: SOUND_FLAG };
}

/** No real LC has this register, which sets the DFAC without the Egret. It is kept for ROMs written against 0.1.0. */
function dfacRegister(board: Board, dfac: Dfac, sound: V8Sound): Chip {
  return {
    nextEvent: Infinity,
    catchUp: () => {},
    registerName: () => "SETTINGS",
    peek: () => dfac.settings,
    read: () => dfac.settings,
    write: (_address, settings, now) => loadDfac(board, dfac, sound, settings, now),
  };
}
