// How a word sounds: from the lists here, the pronouncing dictionary, the words inside it, or its letters.
import { fromArpabet, type Pronunciations } from "./arpabet.ts";
import { letterToSound } from "./letter-to-sound.ts";

const pairs = (text: string): ReadonlyMap<string, string> =>
  new Map(text.split(/\s+/).map((pair) => pair.split("=") as [string, string]));

const LETTERS = `1EY b1IY s1IY d1IY 1IY 1EHf J1IY 1EYC 1AY J1EY k1EY 1EHl 1EHm 1EHn 1OW p1IY ky1UW 1AAr 1EHs t1IY y1UW
  v1IY d1UXbAXlyUW 1EHks w1AY z1IY`.split(/\s+/);

/** Words that carry grammar more than news, and so take no accent. */
const FUNCTION_WORDS = pairs(`a=AX an=AXn the=DAX and=AEnd or=AOr but=bUXt as=AEz at=AEt by=bAY for=fAOr from=frUXm
  in=IHn of=AXv on=AAn to=tUW with=wIHT than=DAEn that=DAEt if=IHf am=AEm is=IHz are=AAr was=wUXz were=wUXr be=bIY
  been=bIHn has=hAEz had=hAEd have=hAEv can=kAEn could=kUHd shall=SAEl should=SUHd will=wIHl would=wUHd i=AY you=yUW
  he=hIY she=SIY it=IHt we=wIY they=DEY me=mIY him=hIHm her=hUXr us=UXs them=DEHm my=mAY your=yAOr his=hIHz its=IHts
  our=AWr their=DEHr it's=IHts i'm=AYm i'll=AYl i've=AYv`);

/** Where the dictionary is silent, or its first choice is the rarer one. */
const EXCEPTIONS =
  pairs(`macsnd=m1AEk_s1AWnd missus=m1IHsIXz miz=m1IHz kilohertz=k1IHlAXh2UXrts gigahertz=g1IHgAXh2UXrts
  www=d1UXbAXlyUW_d1UXbAXlyUW_d1UXbAXlyUW zeroth=z1IHrOWT ok=2OWk1EY`);

/** Spelled alike: as a noun or adjective, then as a verb. */
const HOMOGRAPHS = pairs(`read=r1EHd,r1IYd live=l1AYv,l1IHv lives=l1AYvz,l1IHvz use=y1UWs,y1UWz uses=y1UWsIXz,y1UWzIXz
  close=kl1OWs,kl1OWz wind=w1IHnd,w1AYnd tear=t1IHr,t1EHr house=h1AWs,h1AWz record=r1EHkAXrd,rIXk1AOrd
  records=r1EHkAXrdz,rIXk1AOrdz present=pr1EHzAXnt,prIYz1EHnt object=1AAbJEHkt,AXbJ1EHkt project=pr1AAJEHkt,prAXJ1EHkt
  produce=pr1OWdUWs,prAXd1UWs permit=p1UXrmIHt,pAXrm1IHt conduct=k1AAndUXkt,kAXnd1UXkt convert=k1AAnvUXrt,kAXnv1UXrt
  increase=1IHnkrIYs,IHnkr1IYs insert=1IHnsUXrt,IHns1UXrt subject=s1UXbJIXkt,sAXbJ1EHkt suspect=s1UXspEHkt,sAXsp1EHkt
  refuse=r1EHfyUWs,rIXfy1UWz excuse=IXksky1UWs,IXksky1UWz separate=s1EHpAXrIXt,s1EHpAXr2EYt`);
/** Homographs that are verbs unless the word before says otherwise. */
const USUALLY_VERBS = /^(read|live|lives|use|uses|close|produce|convert|insert|refuse|excuse)$/;
const BEFORE_VERB =
  /^(to|i|you|we|they|he|she|it|who|please|will|would|can|could|should|must|may|might|not|cannot|\w+n't|\w+'ll)$/;
const BEFORE_NOUN =
  /^(an?|the|my|your|his|her|its|our|their|no|of|in|for|is|are|was|were|be|been|has|have|had|very|too|so|\w+'ve)$/;

export const withPluralEnding = (stem: string): string =>
  stem + (/[szSZCJ]$/.test(stem) ? "IXz" : /[ptkfT]$/.test(stem) ? "s" : "z");
const past = (stem: string): string => stem + (/[td]$/.test(stem) ? "IXd" : /[pkfTsSC]$/.test(stem) ? "t" : "d");
const plus =
  (ending: string) =>
  (stem: string): string =>
    stem + ending;

// biome-ignore format: a table
const SUFFIXES: readonly (readonly [string, (stem: string) => string])[] = [
  ["'s", withPluralEnding], ["'ll", plus("AXl")], ["'d", plus("d")], ["'ve", plus("AXv")], ["'re", plus("AXr")],
  ["s", withPluralEnding], ["es", withPluralEnding], ["ed", past], ["ing", plus("IXN")], ["er", plus("AXr")], ["est", plus("IXst")],
  ["ly", plus("lIY")], ["ness", plus("nIXs")], ["less", plus("lIXs")], ["ment", plus("mAXnt")], ["ful", plus("fAXl")],
  ["able", plus("AXbAXl")], ["ish", plus("IXS")], ["ism", plus("2IHzAXm")], ["ist", plus("IXst")],
  ["ize", plus("2AYz")], ["ise", plus("2AYz")], ["y", plus("IY")],
];
const PREFIXES = pairs(`un=UXn re=rIY non=n2AAn pre=prIY dis=dIXs mis=mIXs de=dIY sub=s2UXb anti=2AEntIY multi=m2UXltIY
  micro=m2AYkrOW mega=m2EHgAX kilo=k2IHlAX milli=m2IHlAX semi=s2EHmIY`);
/** British endings and their American twins, which the dictionary has. */
const RESPELLINGS = [
  [/our(?=$|s|ed|ing|ite|able|ful)/, "or"],
  [/is(?=e|ing|ation)/, "iz"],
  [/tre(?=s?$)/, "ter"],
] as const;
/** More capitals are read as a word, if they can be. */
const LONGEST_ACRONYM = 3;
const SHORTEST_STEM = 3;
const SHORTEST_PART = 4;

export class Lexicon {
  private pronunciations: Pronunciations | undefined;

  /** `load` is put off until the first word, because the dictionary is large. */
  constructor(private readonly load: () => Pronunciations = () => () => undefined) {}

  /** Phonemic text for a written word. A lone capital is a letter, and so is I after one. */
  pronounce(written: string, previous: string = ""): string {
    const word = written.toLowerCase();
    if (word.length === 1 && written !== "a" && (word !== "i" || /^[A-Z]$/.test(previous))) return spell(word);
    const weak = FUNCTION_WORDS.get(word);
    if (weak) return `~${weak}`;
    const known = this.homograph(word, previous.toLowerCase()) ?? this.lookUp(word);
    if (known) return `_${known}`;

    const acronym = /^([A-Z]{2,})('?s)?$/.exec(written);
    if (acronym && (acronym[1].length <= LONGEST_ACRONYM || !isSayable(word))) {
      const [, capitals, plural] = acronym;
      return plural ? withPluralEnding(spell(capitals)) : spell(capitals);
    }
    const parts = written.split(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/);
    if (parts.length > 1 && !/^Mc/.test(written)) return parts.map((part) => this.pronounce(part)).join("");
    const derived = this.derive(word, 2) ?? this.compound(word);
    if (derived) return `_${derived}`;
    const [, stem, possessive] = /^(.*?)('s)?$/.exec(word) ?? [];
    const letters = stem.replaceAll("'", "");
    const guess = isSayable(letters) ? `_${letterToSound(letters)}` : spell(letters);
    return possessive ? withPluralEnding(guess) : guess;
  }

  private homograph(word: string, previous: string): string | undefined {
    const verb = BEFORE_VERB.test(previous) || (USUALLY_VERBS.test(word) && !BEFORE_NOUN.test(previous));
    return HOMOGRAPHS.get(word)?.split(",")[Number(verb)];
  }

  private lookUp(word: string): string | undefined {
    this.pronunciations ??= this.load();
    // A loader may well index a plain object, where "constructor" is no string.
    const entry = this.pronunciations(word);
    if (typeof entry !== "string") return EXCEPTIONS.get(word);
    // The dictionary may list first the speech that merges "caught" with "cot". The book's table keeps them apart.
    const unmerged = /au|aw|ough/.test(word) && entry.includes("AA") ? this.pronunciations(`${word}(2)`) : undefined;
    return EXCEPTIONS.get(word) ?? fromArpabet(unmerged?.replace("AO", "AA") === entry ? unmerged : entry);
  }

  /** A known word with up to `depth` affixes. */
  private derive(word: string, depth: number): string | undefined {
    if (word.length < SHORTEST_STEM) return undefined;
    let known = this.lookUp(word);
    for (const [british, american] of RESPELLINGS) {
      if (british.test(word)) known ??= this.lookUp(word.replace(british, american));
    }
    if (known || depth === 0) return known;
    for (const [suffix, add] of SUFFIXES) {
      if (!word.endsWith(suffix)) continue;
      for (const stem of stemsOf(word.slice(0, -suffix.length), suffix)) {
        const sound = this.derive(stem, depth - 1);
        if (sound) return add(sound);
      }
    }
    for (const [prefix, sound] of PREFIXES) {
      const rest = word.startsWith(prefix) && word.length - prefix.length >= SHORTEST_PART;
      const stem = rest ? this.derive(word.slice(prefix.length), depth - 1) : undefined;
      if (stem) return sound + stem;
    }
    return undefined;
  }

  /** Two known words run together. The first keeps the main stress. */
  private compound(word: string): string | undefined {
    for (let cut = word.length - SHORTEST_PART; cut >= SHORTEST_PART; cut--) {
      const first = /[aeiou]{2}/.test(word.slice(cut - 1, cut + 1)) ? undefined : this.lookUp(word.slice(0, cut));
      const second = first && this.derive(word.slice(cut), 1);
      if (second) return first + second.replaceAll("1", "2");
    }
    return undefined;
  }
}

/** How the stem may have been spelled before it took the suffix: "tap(e)ing", "tap(p)ing", "happ(y>i)ly". */
function stemsOf(rest: string, suffix: string): string[] {
  const restored = rest.replace(/i$/, "y");
  if (!/^[aeiy]/.test(suffix)) return [suffix === "s" ? rest : restored];
  if (/([^aeiou])\1$/.test(rest)) return [rest, rest.slice(0, -1)];
  return /[^aeiou][aeiou][^aeiouwxy]$/.test(rest) ? [`${rest}e`, rest] : [restored, `${rest}e`];
}

function isSayable(word: string): boolean {
  return /[aeiouy]/.test(word) && !/^(?!s[cpt][hlr]|s[hkq]|[cpt]h|mc)[^aeiouy]{3}|[^aeiouyhs]{5}/.test(word);
}

function spell(letters: string): string {
  return [...letters.toLowerCase()].map((letter) => `_${LETTERS[letter.charCodeAt(0) - "a".charCodeAt(0)]}`).join("");
}
