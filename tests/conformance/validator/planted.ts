// Guests that were written in C and compiled with GCC: an octave modifier, a triangle synthesizer, a driver for the input
// card and a 4-bit decompressor. Number 0 of each is correct, and each of the others was built with one fault.
import type { RuleID } from "../../../sound-manager/validator/rules.ts";

export const CORRECT = ["mod-0", "mod-0-Os", "mod-90", "synth-0", "drv-0", "dec-0", "dec-0-O0"];

export const PLANTED: [file: string, fault: string, rule: RuleID][] = [
  ["mod-1", "Boolean result in the low byte", "SNTH-3"],
  ["mod-4", "sizeof a pointer, not the record", "CODE-4"],
  ["mod-5", "unrelocated pointer table", "CODE-6"],
  ["mod-6", "no test that initCmd got its memory; writes through NIL on a full heap", "CODE-1"],
  ["mod-9", "divides by a duration of 0", "CODE-2"],
  ["mod-12", "A4 global without SetUpA4", "SNTH-8"],
  ["mod-14", "allocates in noteCmd", "SNTH-5"],
  ["synth-21", "writes 371 words to the Plus's buffer", "CODE-7"],
  ["synth-23", "too slow on a Plus", "SNTH-23"],
  ["synth-24", "signed samples", "SNTH-27"],
  ["synth-26", "vblCount not set again", "SNTH-26"],
  ["synth-27", "VBL task left after freeCmd", "SNTH-24"],
  ["drv-41", "JIODone forgotten", "DRVR-16"],
  ["drv-43", "wrong ioActCount", "DRVR-18"],
  ["drv-44", "signed samples by default", "DRVR-32"],
  ["drv-45", "continuous recording drops the rest of a block between Reads", "DRVR-30"],
  ["drv-46", "no test for a NIL buffer", "DRVR-19"],
  ["dec-61", "predictor starts over in each block", "COMP-34"],
  ["dec-65", "too slow", "CODE-8"],
  ["dec-67", "predictor carries into the next sound", "COMP-35"],
];

/** More faults, each made by changing the one place in a correct guest that has these bytes. */
export const PATCHED: [file: string, fault: string, from: string, to: string, rule: RuleID][] = [
  ["mod-0", "an instruction that a 68000 lacks", "3200e249", "49c0e249", "CODE-2"],
  ["synth-0", "256 samples a tick for the FIFO", "323c0172", "323c0100", "SNTH-28"],
  ["synth-0", "one wrong entry in the table of pitches", "39443cab", "3a443cab", "SNTH-29"],
  ["synth-0", "no test that initCmd got its memory", "a71eb0fc0000674e", "a71eb0fc00004e71", "CODE-1"],
  ["synth-0", "the gate of a Plus is shut, not opened", "0200007f", "00000080", "SNTH-26"],
  ["synth-0", "the gate of a Plus is left open", "0000ff80", "00000000", "SNTH-20"],
  ["drv-0", "one byte of each block is lost", "06400172", "06400171", "DRVR-35"],
  ["drv-0", "no test that Open got its memory", "a71eb0fc0000676e", "a71eb0fc00004e71", "CODE-1"],
  ["drv-0", "Close keeps its storage", "204ba01f", "204b4e71", "CODE-10"],
  ["dec-0", "offset samples marked as 'twos'", "72617720", "74776f73", "COMP-33"],
];
