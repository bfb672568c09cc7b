// Chooses how each phoneme of a phrase sounds beside its neighbours.
import { isVowel, type Phone, type Phoneme, type Word } from "../phonemes.ts";
import { type Acoustics, acousticsOf, type Sound } from "./sounds.ts";

/** A phone with its place in the phrase. */
export interface Placed {
  readonly phone: Phone;
  readonly word: Word;
  /** Its place among the word's phones. */
  readonly index: number;
  /** A stressed vowel, or a consonant that leads up to one. */
  readonly stressed: boolean;
  /** Comes before the vowel of its syllable. */
  readonly onset: boolean;
}

export interface Allophone extends Placed {
  readonly sound: Sound;
  readonly acoustics: Acoustics;
}

/** The runs of consonants, beyond single ones, that can open an English syllable. */
const ONSET = /^(s?[ptk][rwy]|s?[pk]l|[bdgfTS]r|[bgf]l|[dgT]w|[bgfvmh]y|s[ptkmnlwf]|[^N])$/;
const FRONT: ReadonlySet<Phoneme | undefined> = new Set(["IY", "IH", "IX", "EY", "EH", "AE", "y"] as const);

/** Phonemic input need not mark stress; then the first full vowel takes it. */
function stressedPhones({ phones, prominence }: Word): readonly Phone[] {
  if (prominence === "~" || phones.some((phone) => phone.stress > 0)) return phones;
  const full = phones.findIndex(({ phoneme }) => isVowel(phoneme) && phoneme !== "AX" && phoneme !== "IX");
  const at = full >= 0 ? full : phones.findIndex(({ phoneme }) => isVowel(phoneme));
  return at < 0 ? phones : phones.with(at, { ...phones[at], stress: 1 });
}

function place(word: Word): Placed[] {
  const phones = stressedPhones(word);
  return phones.map((phone, index) => {
    if (isVowel(phone.phoneme)) return { phone, word, index, stressed: phone.stress > 0, onset: false };
    const vowel = phones.findIndex((later, at) => at > index && isVowel(later.phoneme));
    const run = phones.slice(index, Math.max(index, vowel));
    const initial = !phones.slice(0, index).some(({ phoneme }) => isVowel(phoneme));
    const closed = vowel < 0 || phones.slice(index + 1, vowel + 1).some((later) => later.startsSyllable);
    const onset = !closed && (initial || ONSET.test(run.map(({ phoneme }) => phoneme).join("")));
    return { phone, word, index, stressed: onset && phones[vowel].stress > 0, onset };
  });
}

function soundOf(here: Placed, before: Placed | undefined, after: Placed | undefined): Sound {
  const { phoneme } = here.phone;
  const previous = here.index > 0 ? before?.phone.phoneme : undefined;
  const next = after && after.index > 0 ? after.phone.phoneme : undefined;
  switch (phoneme) {
    case "%":
      return "silence";
    case "@":
      return "breath";
    case "AX":
    case "UX":
      if (next === "r") return "ER";
      return phoneme === "AX" && next === "l" && !after?.onset ? "EL" : phoneme;
    case "AO":
      return next === "r" ? "OR" : phoneme;
    case "AE":
      return next === "n" || next === "m" || next === "N" ? "AN" : phoneme;
    case "r":
      if (previous === "AX" || previous === "UX") return "tailR";
      return isVowel(previous) && !here.stressed ? "darkR" : phoneme;
    case "l":
      return here.onset ? phoneme : "darkL";
    case "t":
    case "d":
      return (isVowel(previous) || previous === "r") && isVowel(next) && !here.stressed ? "flap" : phoneme;
    case "k":
    case "g":
      if (FRONT.has(here.onset ? next : previous)) return phoneme;
      return phoneme === "k" ? "backK" : "backG";
    default:
      return phoneme;
  }
}

export function allophonesOf(words: readonly Word[]): Allophone[] {
  return words.flatMap(place).map((here, at, all) => {
    const sound = soundOf(here, all[at - 1], all[at + 1]);
    return { ...here, sound, acoustics: acousticsOf(sound) };
  });
}
