// Names in other scripts. Readers take all of a Macintosh's names as Mac OS Roman, which loses no byte, so a guest
// still finds them; only what is shown to people is read again in the script that they name.
import { InputError } from "../errors.ts";
import { decodeMacRoman, encodeMacRoman } from "./mac-roman.ts";

/** Null for bytes that are no text in the script. */
export type NameDecoder = (bytes: Uint8Array) => string | null;

export function nameDecoder(encoding: string): NameDecoder {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    if (decoder.encoding.startsWith("utf-16")) throw new RangeError(encoding);
    return (bytes: Uint8Array): string | null => {
      try {
        return decoder.decode(bytes);
      } catch {
        return null;
      }
    };
  } catch {
    throw new InputError(`unknown encoding "${encoding}"; some are shift_jis, big5, gbk, euc-kr and x-mac-cyrillic`);
  }
}

/** A name that Mac OS Roman cannot spell was stored as Unicode, and is right already. */
export function redecode(name: string, decode: NameDecoder): string {
  const bytes = encodeMacRoman(name);
  return (decodeMacRoman(bytes) === name ? decode(bytes) : null) ?? name;
}

const CP437_UPPER_HALF =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ" +
  "áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀" +
  "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

/** The IBM PC's characters. */
export function decodeCp437(bytes: Uint8Array): string {
  const character = (byte: number): string => (byte < 0x80 ? String.fromCharCode(byte) : CP437_UPPER_HALF[byte - 0x80]);
  return Array.from(bytes, character).join("");
}
