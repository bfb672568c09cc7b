import { initMACE3, initMACE6, sixToOne, threeToOne } from "../constants.ts";

/**
 * MACE is older than the `format` field, and has numbers of its own: in a header, among the initialization options,
 * and for the synthesizers that expanded it under System 6. `packetSize` is in bits.
 */
export const MACE_FORMATS = [
  { format: "MAC3", compressionID: threeToOne, packetSize: 16, snthID: 11, init: initMACE3 },
  { format: "MAC6", compressionID: sixToOne, packetSize: 8, snthID: 13, init: initMACE6 },
];

type MaceFormat = (typeof MACE_FORMATS)[number];

export function maceWith<Key extends keyof MaceFormat>(key: Key, value: MaceFormat[Key]): MaceFormat | undefined {
  return MACE_FORMATS.find((mace) => mace[key] === value);
}
