import { long, resource } from "../fixtures.ts";

export const RTS = 0x4e75;

export const bytesOf = (...words: number[]) => Uint8Array.from(words.flatMap((word) => [word >> 8, word]));

/** An application of one segment. */
export const application = (code: number[], belowA5 = 0) => [
  resource("CODE", 0, bytesOf(...[40, belowA5, 8, 32].flatMap(long), 0, 0x3f3c, 1, 0xa9f0)),
  resource("CODE", 1, bytesOf(0, 1, ...code)),
];
