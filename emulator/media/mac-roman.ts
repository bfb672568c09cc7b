/** Mac OS Roman from $80 up. $F0 is the Apple logo, which Unicode leaves to private use. */
const UPPER_HALF =
  "ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü" +
  "†°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªºΩæø" +
  "¿¡¬√ƒ≈∆«»…\u00a0ÀÃÕŒœ–—“”‘’÷◊ÿŸ⁄€‹›ﬁﬂ" +
  "‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\uf8ffÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ";

/** $DB was the currency sign until Mac OS 8.5, and some tables give $BD as the ohm sign. */
const ALIASES: Readonly<Record<string, number>> = { "¤": 0xdb, "\u2126": 0xbd };
const QUESTION_MARK = 0x3f;

export function decodeMacRoman(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += 4096) {
    const units: number[] = [];
    for (let i = start; i < Math.min(start + 4096, bytes.length); i++) {
      units.push(bytes[i] < 0x80 ? bytes[i] : UPPER_HALF.charCodeAt(bytes[i] - 0x80));
    }
    text += String.fromCharCode(...units);
  }
  return text;
}

/** Characters that Mac OS Roman lacks become "?". */
export function encodeMacRoman(text: string): Uint8Array {
  return Uint8Array.from(text.normalize("NFC"), (character) => {
    if (character < "\x80") return character.charCodeAt(0);
    const index = UPPER_HALF.indexOf(character);
    return index >= 0 ? 0x80 + index : (ALIASES[character] ?? QUESTION_MARK);
  });
}

/** An OSType as the unsigned long that the guest sees. Short codes are padded with spaces. */
export function fourCC(code: string): number {
  const [a, b, c, d] = encodeMacRoman(`${code}    `);
  return ((a << 24) | (b << 16) | (c << 8) | d) >>> 0;
}

export function fourCCText(code: number): string {
  return decodeMacRoman(Uint8Array.of(code >> 24, code >> 16, code >> 8, code));
}

/** A length byte and the text, cut to `limit` characters. */
export function pascalBytes(text: string, limit: number = 255): Uint8Array {
  const bytes = encodeMacRoman(text).subarray(0, limit);
  return Uint8Array.of(bytes.length, ...bytes);
}

export function readPascalString(bytes: Uint8Array, offset: number): string {
  return decodeMacRoman(bytes.subarray(offset + 1, offset + 1 + (bytes[offset] ?? 0)));
}
