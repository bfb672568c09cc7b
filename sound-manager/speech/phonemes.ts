/** The American English phonemes of Inside Macintosh: Sound, table 4-3, in opcode order, each with its example. */
// biome-ignore format: a table
export const PHONEME_EXAMPLES = {
  "%": "[]silence", "@": "[]breath intake",
  AE: "b[a]t", EY: "b[ai]t", AO: "c[augh]t", AX: "[a]bout", IY: "b[ee]t", EH: "b[e]t", IH: "b[i]t", AY: "b[i]te",
  IX: "ros[e]s", AA: "c[o]t", UW: "b[oo]t", UH: "b[oo]k", UX: "b[u]d", OW: "b[oa]t", AW: "b[ou]t", OY: "b[oy]",
  b: "[b]in", C: "[ch]in", d: "[d]in", D: "[th]em", f: "[f]in", g: "[g]ain", h: "[h]at", J: "[j]ump",
  k: "[k]in", l: "[l]imb", m: "[m]at", n: "[n]at", N: "ta[ng]", p: "[p]in", r: "[r]an", s: "[s]in",
  S: "[sh]in", t: "[t]in", T: "[th]in", v: "[v]an", w: "[w]et", y: "[y]et", z: "[z]en", Z: "mea[s]ure",
} as const;

export type Phoneme = keyof typeof PHONEME_EXAMPLES;

export const PHONEMES = Object.keys(PHONEME_EXAMPLES) as readonly Phoneme[];

export function opcodeOf(phoneme: Phoneme): number {
  return PHONEMES.indexOf(phoneme);
}

export function isPhoneme(symbol: string): symbol is Phoneme {
  return Object.hasOwn(PHONEME_EXAMPLES, symbol);
}

/** Vowels are the symbols of two letters. */
export function isVowel(phoneme: Phoneme | undefined): boolean {
  return phoneme?.length === 2;
}

/** A phoneme in a word, with the marks of table 4-4. */
export interface Phone {
  readonly phoneme: Phoneme;
  /** 1 is primary and 2 secondary. Only vowels carry stress. */
  readonly stress: 0 | 1 | 2;
  /** Rises (/) less falls (\). */
  readonly rise: number;
  /** Lengthenings (>) less shortenings (<). */
  readonly stretch: number;
  /** Follows a syllable mark (=). */
  readonly startsSyllable: boolean;
}

/** Destressed, normal and emphatic, by their marks. */
export type Prominence = "~" | "_" | "+";

export interface Word {
  readonly prominence: Prominence;
  readonly phones: readonly Phone[];
}
