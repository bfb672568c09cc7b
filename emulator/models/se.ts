import { COMPACT, wireCompact } from "./compact.ts";
import { KB, type Model } from "./model.ts";

export const se: Model = {
  ...COMPACT,
  name: "se",
  title: "Macintosh SE",
  videoPeriod: 16,
  romSize: 256 * KB,
  identity: {
    machineType: 5,
    romVersion: 0x276,
    processor: 1,
    mmu: 0,
    globals: { BoxFlag: 0xff, ROM85: 0x7fff, AddrMapFlags: 0, CPUFlag: 0 },
  },
  costs: {
    // Video shares the RAM.
    counted: { on: "mc68000", factor: 1.2 },
    measured: {
      copyByte: 6.5,
      clearByte: 4,
      outputSample: 17,
      fetchSample: 16,
      resampleSample: 32,
      interpolateSample: 152,
      scaleSample: 32,
      mixSample: 26,
      clipSample: 32,
      convertSample: 32,
      fourToneSample: 178,
      expandMace3Sample: 174,
      expandMace6Sample: 183,
      expandImaSample: 113,
      expandLawSample: 45,
    },
  },
  wire: (board) => wireCompact(board, { alternateBuffer: false, overlayPin: false, blankingPin: false }),
};
