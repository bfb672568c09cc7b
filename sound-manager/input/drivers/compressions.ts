import { siBestQuality, siBetterQuality, siGoodQuality } from "../constants.ts";
import { NOT_COMPRESSED } from "../format.ts";
import type { InputSettings } from "./hardware.ts";

interface InputCompression {
  readonly type: string;
  readonly name: string;
  readonly factor: number;
  readonly quality: string;
}

export const COMPRESSIONS: readonly InputCompression[] = [
  { type: NOT_COMPRESSED, name: "None", factor: 1, quality: siBestQuality },
  { type: "MAC3", name: "MACE 3:1", factor: 3, quality: siBetterQuality },
  { type: "MAC6", name: "MACE 6:1", factor: 6, quality: siGoodQuality },
];

export function inputCompressionOf({ compressionType }: InputSettings): InputCompression {
  return COMPRESSIONS.find(({ type }) => type === compressionType) ?? COMPRESSIONS[0];
}
