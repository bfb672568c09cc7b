export {
  SpeechDoneProc,
  SpeechErrorProc,
  SpeechPhonemeProc,
  SpeechSyncProc,
  SpeechTextDoneProc,
  SpeechWordProc,
} from "./callbacks.ts";
export * from "./constants.ts";
export type { SpeechRoutines } from "./library.ts";
export { type Pronunciations, pronunciationsIn } from "./text/arpabet.ts";
export { makeDictionary } from "./text/dict-resource.ts";
