// `macsnd/hardware`: the chips by themselves, and machines with no system software.
export { Asc } from "../../../devices/asc/asc.ts";
export { EnhancedAsc } from "../../../devices/asc/enhanced-asc.ts";
export { AscMode, AscRegister, AscStatus } from "../../../devices/asc/registers.ts";
export { SonoraSound } from "../../../devices/asc/sonora-sound.ts";
export { V8Sound } from "../../../devices/asc/v8-sound.ts";
export type { Chip, InterruptPin, Timed } from "../../../devices/chip.ts";
export { Dfac } from "../../../devices/dfac.ts";
export { SonySound } from "../../../devices/sony-sound.ts";
export { outputOf } from "../../../devices/sound-source.ts";
export {
  SAMPLE_RATE,
  TICKS_PER_FRAME,
  TICKS_PER_SAMPLE,
  TICKS_PER_SECOND,
  TICKS_PER_VIA_CYCLE,
} from "../../../devices/time.ts";
export { PSEUDO_VIAS, PseudoVia } from "../../../devices/via/pseudo-via.ts";
export { Via, ViaFlag, ViaRegister, type ViaWiring } from "../../../devices/via/via.ts";
export { type Disassembly, disassemble } from "../../../emulator/debug/disassemble.ts";
export type { TraceEvent } from "../../../emulator/trace/trace.ts";
export type { CompareOptions, Comparison, Difference } from "../compare/compare.ts";
export { type Comparable, type ComparedSamples as Samples, compare } from "../compare/sounds.ts";
export { type BareMachine, type BareRunOptions, type PowerOnOptions, powerOn } from "./power-on.ts";
