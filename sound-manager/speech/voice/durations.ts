// How long each sound lasts, after Dennis Klatt's model: context scales only the part above a sound's minimum.
import { isVowel } from "../phonemes.ts";
import type { Allophone } from "./allophones.ts";

function isConsonant(sound: Allophone | undefined): boolean {
  return sound !== undefined && sound.acoustics.manner !== "vowel" && sound.acoustics.manner !== "silence";
}

/** Vowels are long before voiced consonants and short before voiceless ones: it is how "bad" differs from "bat". */
function codaFactor(sounds: readonly Allophone[], at: number): number {
  const inWord = (offset: number): Allophone | undefined =>
    sounds[at + offset]?.index === sounds[at].index + offset ? sounds[at + offset] : undefined;
  const next = inWord(1);
  if (next === undefined) return 1.15;
  const sonorant = next.acoustics.manner === "nasal" || next.acoustics.manner === "approximant";
  const coda = sonorant && isConsonant(inWord(2)) ? (inWord(2) ?? next) : next;
  const { manner, voicing } = coda.acoustics;
  if (manner !== "stop" && manner !== "fricative") return sonorant ? 0.85 : 1;
  return (voicing > 0 ? 1.2 : 0.7) * (sonorant ? 0.8 : 1);
}

function vowelFactor(sounds: readonly Allophone[], at: number): number {
  const { word, index, phone } = sounds[at];
  const lastInWord = !word.phones.slice(index + 1).some(({ phoneme }) => isVowel(phoneme));
  const firstInWord = !word.phones.slice(0, index).some(({ phoneme }) => isVowel(phoneme));
  const stress = word.prominence === "~" ? 0.45 : [0.45, 1, 0.8][phone.stress];
  const emphasis = word.prominence === "+" && phone.stress === 1 ? 1.5 : 1;
  const coda = codaFactor(sounds, at);
  return stress * emphasis * (lastInWord ? coda * (firstInWord ? 1 : 0.9) : 0.7 * Math.sqrt(coda));
}

function consonantFactor(sounds: readonly Allophone[], at: number): number {
  const { word, index, stressed, onset } = sounds[at];
  const position = stressed && word.prominence !== "~" ? 1.1 : onset && index > 0 ? 0.65 : 0.8;
  return position * (isConsonant(sounds[at - 1]) ? 0.75 : 1) * (isConsonant(sounds[at + 1]) ? 0.75 : 1);
}

/** Milliseconds for each sound at the natural pace. A phrase that `slowsDown` lingers on its last syllable. */
export function durationsOf(sounds: readonly Allophone[], slowsDown: boolean): number[] {
  const lastVowel = sounds.findLastIndex(({ acoustics }) => acoustics.manner === "vowel");
  return sounds.map(({ acoustics: { manner, milliseconds } }, at) => {
    if (manner === "silence") return milliseconds;
    const minimum = milliseconds * (manner === "vowel" ? 0.25 : 0.45);
    const factor = manner === "vowel" ? vowelFactor(sounds, at) : consonantFactor(sounds, at);
    const final = slowsDown && at >= lastVowel ? 1.45 : 1;
    return minimum + (milliseconds - minimum) * factor * final;
  });
}
