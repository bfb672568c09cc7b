import {
  array,
  type Field,
  fixed,
  i16,
  i32,
  osType,
  ptr,
  str255,
  u32,
  unsignedFixed,
} from "../../emulator/media/fields.ts";
import { SoundInfoList } from "../components/records.ts";
import { CmpSoundHeader } from "../records.ts";
import { LevelMeter, NoData, StereoGain, VoxRecordInfo, VoxStopInfo } from "./records.ts";

/** The `csCode` of every Status and Control request that carries a selector. */
export const SELECTOR_CODE = 2;

/** `csParam` holds the selector, then this many bytes of data. A longer reply goes to the caller's buffer. */
export const SHORT_DATA_SIZE = 18;

/** Where those bytes lie. */
export const shortData = (csParam: number): number => csParam + osType.size;

type Data = Field<unknown, unknown, unknown>;

export interface InputSelector {
  /** Every driver answers a `required` selector, and an `internal` one, which only the manager may send. */
  readonly support: "required" | "internal" | "optional";
  /** The reply to Status, if it can be read. */
  readonly get?: Data;
  /** The data of Control, if it can be set. */
  readonly set?: Data;
  /** The reply holds a new handle, so it cannot be asked for at interrupt time. */
  readonly allocates?: true;
}

export const inputSelectors = {
  asyn: { support: "required", get: i16 },
  chan: { support: "required", get: i16, set: i16 },
  chav: { support: "required", get: i16 },
  cmav: { support: "required", get: SoundInfoList, allocates: true },
  cmfa: { support: "required", get: i16 },
  comp: { support: "required", get: osType, set: osType },
  cont: { support: "required", get: i16, set: i16 },
  dbin: { support: "required", get: i32 },
  dcon: { support: "required", get: i16 },
  icon: { support: "required", get: ptr, allocates: true },
  lmet: { support: "required", get: LevelMeter, set: i16 },
  name: { support: "required", get: str255 },
  qual: { support: "required", get: osType, set: osType },
  srat: { support: "required", get: unsignedFixed, set: unsignedFixed },
  srav: { support: "required", get: SoundInfoList, allocates: true },
  ssav: { support: "required", get: SoundInfoList, allocates: true },
  ssiz: { support: "required", get: i16, set: i16 },
  twos: { support: "required", get: i16, set: i16 },

  clos: { support: "internal", set: NoData },
  init: { support: "internal", set: NoData },
  paus: { support: "internal", get: i16, set: i16 },
  user: { support: "internal", set: ptr },

  "agc ": { support: "optional", get: i16, set: i16 },
  chac: { support: "optional", get: u32, set: u32 },
  cmhd: { support: "optional", get: CmpSoundHeader },
  cnam: { support: "optional", get: ptr, allocates: true },
  gain: { support: "optional", get: fixed, set: fixed },
  /** A word for each channel that is being recorded. */
  lmac: { support: "optional", get: array(i16, 2) },
  optd: { support: "optional", get: i16, set: NoData },
  plth: { support: "optional", get: i16, set: i16 },
  sgai: { support: "optional", get: StereoGain, set: StereoGain },
  snam: { support: "optional", get: ptr, allocates: true },
  sour: { support: "optional", get: i16, set: i16 },
  voxr: { support: "optional", get: VoxRecordInfo, set: VoxRecordInfo },
  voxs: { support: "optional", get: VoxStopInfo, set: VoxStopInfo },
} as const satisfies Record<string, InputSelector>;

type Table = typeof inputSelectors;
type With<Access extends string> = {
  [Code in keyof Table]: Access extends keyof Table[Code] ? Code : never;
}[keyof Table];

export type Gettable = With<"get">;
export type Settable = With<"set">;
export type Reply<Code extends Gettable> = ReturnType<Table[Code]["get"]["copy"]>;
export type Setting<Code extends Settable> = ReturnType<Table[Code]["set"]["copy"]>;

/** Undefined for a driver's private selector. */
export function findSelector(code: string): InputSelector | undefined {
  return Object.hasOwn(inputSelectors, code) ? inputSelectors[code as keyof Table] : undefined;
}
