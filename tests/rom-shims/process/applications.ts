import { words } from "../../bytes.ts";
import { long, resource } from "../fixtures.ts";

export const RTS = 0x4e75;

/** An application of one segment. */
export const application = (code: number[], belowA5 = 0) => [
  resource("CODE", 0, words(...[40, belowA5, 8, 32].flatMap(long), 0, 0x3f3c, 1, 0xa9f0)),
  resource("CODE", 1, words(0, 1, ...code)),
];
