import type { Model, ModelName } from "./model.ts";

const KB = 1024;
const MB = 1024 * KB;

/** Slot $E of the II and LC. The 68000 sees $E00000, where the compact Macs have nothing. */
const INPUT_CARD = 0xfee00000;

const COMPACT = {
  cpu: "68000",
  ticksPerCycle: 2,
  memoryWidth: 16,
  romBase: 0x400000,
  ramSize: 4 * MB,
  ramSizes: [1 * MB, 2 * MB, 4 * MB],
  sound: "sony",
  channels: 1,
  via1: 0xefe1fe,
  via2: 0,
  via2Kind: "none",
  asc: 0,
  egret: 0,
  inputCard: INPUT_CARD,
} as const;

const MODULAR = { cpu: "68020", ticksPerCycle: 1, via1: 0x50f00000, asc: 0x50f14000, inputCard: INPUT_CARD } as const;

export const MODELS: Readonly<Record<ModelName, Model>> = {
  plus: { name: "plus", title: "Macintosh Plus", ...COMPACT, videoPeriod: 8, romSize: 128 * KB },
  se: { name: "se", title: "Macintosh SE", ...COMPACT, videoPeriod: 16, romSize: 256 * KB },
  ii: {
    name: "ii",
    title: "Macintosh II",
    ...MODULAR,
    memoryWidth: 32,
    romBase: 0x40800000,
    romSize: 256 * KB,
    ramSize: 8 * MB,
    ramSizes: [1 * MB, 2 * MB, 4 * MB, 5 * MB, 8 * MB],
    sound: "asc",
    channels: 2,
    via2: 0x50f02000,
    via2Kind: "6522",
    egret: 0,
  },
  lc: {
    name: "lc",
    title: "Macintosh LC",
    ...MODULAR,
    memoryWidth: 16,
    romBase: 0x40a00000,
    romSize: 512 * KB,
    ramSize: 10 * MB,
    ramSizes: [2 * MB, 4 * MB, 6 * MB, 10 * MB],
    sound: "v8",
    channels: 1,
    via2: 0x50f26000,
    via2Kind: "pseudo",
    egret: 0x50f0e000,
  },
};

export const MODEL_NAMES: readonly ModelName[] = ["plus", "se", "ii", "lc"];
