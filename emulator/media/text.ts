// Text as it arrives after decades of mailers and editors: in Mac OS Roman, UTF-8 or UTF-16, marked or not.
import { type ByteSource, readAll } from "./byte-source.ts";
import { checkSize, MAX_IN_MEMORY } from "./limits.ts";
import { decodeMacRoman } from "./mac-roman.ts";

/** How far into a text its first resource or its BinHex banner may lie. */
export const TEXT_SNIFF_LENGTH = 256 * 1024;

function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | null {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return null;
}

/** `partial` allows the last character to be cut in two. `legacy` reads what is not Unicode. */
export function decodeText(
  bytes: Uint8Array,
  partial: boolean = false,
  legacy: (bytes: Uint8Array) => string = decodeMacRoman,
): string {
  const order = utf16Order(bytes);
  if (order !== null) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes, { stream: partial });
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return legacy(bytes.subarray(marked ? 3 : 0));
  }
}

/** The start of the source, if it is text, and otherwise "". */
export function textStart(source: ByteSource): string {
  if (decodeText(source.read(0, 32), true).includes("\0")) return "";
  return decodeText(source.read(0, TEXT_SNIFF_LENGTH), true);
}

export function readText(source: ByteSource): string {
  checkSize(source.length, MAX_IN_MEMORY, "the text");
  return decodeText(readAll(source));
}

/** For messages. Lines end in CR, LF or both, and the one at `from` is number 1. */
export function lineAt(text: string, offset: number, from: number = 0): number {
  let line = 1;
  for (let at = from; at < offset; at++) {
    const code = text.charCodeAt(at);
    if (code === 13 || (code === 10 && text.charCodeAt(at - 1) !== 13)) line++;
  }
  return line;
}
