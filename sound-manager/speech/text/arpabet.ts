// The CMU Pronouncing Dictionary and its notation.

/** Gives a lower-case word's pronunciation in ARPAbet, as the CMU Pronouncing Dictionary has it: "HH AH0 L OW1". */
export type Pronunciations = (word: string) => string | undefined;

// biome-ignore format: a table
const CONSONANTS: Readonly<Record<string, string>> = {
  CH: "C", DH: "D", HH: "h", JH: "J", NG: "N", SH: "S", TH: "T", ZH: "Z",
};
const UNSTRESSED: Readonly<Record<string, string>> = { AH: "AX", IH: "IX", ER: "AXr" };
const STRESSED: Readonly<Record<string, string>> = { AH: "UX", ER: "UXr" };

/** "HH AH0 L OW1" becomes "hAXl1OW". */
export function fromArpabet(entry: string): string {
  const symbols = entry.replace(/#.*/, "").trim().split(" ");
  return symbols
    .map((symbol) => {
      const [name, stress] = [symbol.slice(0, 2), symbol[2]];
      if (stress === undefined) return CONSONANTS[name] ?? name.toLowerCase();
      return stress === "0" ? (UNSTRESSED[name] ?? name) : stress + (STRESSED[name] ?? name);
    })
    .join("");
}

/**
 * Looks words up in the text of the `cmu-pronouncing-dictionary` module, whose lines are `  "word": "W ER1 D",`.
 * The text can be read synchronously, which the module cannot, and searching it beats building its 135,000 keys.
 */
export function pronunciationsIn(source: string): Pronunciations {
  const LINE = '\n  "';
  const sections = new Map<number, { start: number; end: number }>();
  const initials = (text: string, at: number): number => (text.charCodeAt(at) << 16) | text.charCodeAt(at + 1);
  for (let at = source.indexOf(LINE); at >= 0; ) {
    const next = source.indexOf(LINE, at + 1);
    const key = initials(source, at + LINE.length);
    const section = sections.get(key) ?? { start: at, end: at };
    section.end = next < 0 ? source.length : next;
    sections.set(key, section);
    at = next;
  }
  return (word) => {
    const head = `${LINE}${word}": "`;
    const section = sections.get(initials(head, LINE.length));
    const text = section ? source.slice(section.start, section.end) : "";
    const at = text.indexOf(head);
    return at < 0 ? undefined : text.slice(at + head.length, text.indexOf('"', at + head.length));
  };
}
