import { COMPACT, wireCompact } from "./compact.ts";
import { KB, type Model } from "./model.ts";

export const plus: Model = {
  ...COMPACT,
  name: "plus",
  title: "Macintosh Plus",
  videoPeriod: 8,
  romSize: 128 * KB,
  identity: {
    machineType: 4,
    romVersion: 0x075,
    processor: 1,
    mmu: 0,
    globals: { BoxFlag: 0xfe, ROM85: 0x7fff, AddrMapFlags: 0, CPUFlag: 0 },
  },
  costs: {
    // Video shares the RAM.
    counted: { on: "mc68000", factor: 1.45 },
    measured: {
      copyByte: 8,
      clearByte: 5,
      outputSample: 21,
      fetchSample: 20,
      resampleSample: 40,
      interpolateSample: 172,
      scaleSample: 40,
      mixSample: 33,
      clipSample: 40,
      convertSample: 39,
      fourToneSample: 213,
      expandMace3Sample: 211,
      expandMace6Sample: 210,
      expandImaSample: 131,
      expandLawSample: 53,
    },
  },
  wire: (board) => wireCompact(board, { alternateBuffer: true, overlayPin: true, blankingPin: true }),
};
