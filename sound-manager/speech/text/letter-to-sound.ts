// Guesses at words that no dictionary has: letters become phonemes by their context, then one syllable gets the stress.
import { isVowel, type Phoneme } from "../phonemes.ts";

/**
 * "before<letters>after=phonemes", tried in order at each place in a word. Contexts are regular expressions in which
 * V is a vowel, C a consonant, L a consonant or cluster that lets the vowel before it be long, F a front vowel
 * letter, and E an ending that keeps a vowel long, as in "tape", "taped" and "taping".
 */
const RULES = `
  <augh>=AO <au>=AO <aw>(?!V)=AO <air>=EHr <ai>=EY <ay>=EY <aa>=AA <ae>=EY <are>s?$=EHr w<ar>=AOr qu<ar>=AOr
  VC+<ar>[ds]?$=AXr VC+<ary>$=EHrIY <arr>V=EHr <ar>E=EHr ^C*<ar>V=AAr <a>r(?!V)=AA <alk>=AOk <a>ll[s]?$=AO ^C*<a>l[dt]=AO
  VC+<ag>e[sd]?$=IXJ V.*<able>=AXbAXl <a>nge=EY <a>ste=EY <a>LE=EY <a>L[ie][aou]=EY <a>[bcdp]le=EY (w|qu)<a>(?![gckx])=AA
  <a>h?s?$=AX <a>L[aio]$=AA <a>=AE
  m<b>s?$= <bb>=b <b>=b
  ^<ch>[rl]=k s<ch>V=k <ch>([nr]|ite)=k <ch>=C <ck>=k <cc>F=ks <cc>=k V.*<ci>[aou]=S <c>F=s <cqu>=kw <cq>=k <cz>=C <c>=k
  <dg>=J <dd>=d <dt>=t <d>=d
  <eau>=OW <eigh>=EY <ee>r=IH <ee>=IY <ear>C=AXr <ear>=IHr <ea>(d|lth|th|sure)=EH <ea>=IY c<ei>=IY <ei>=AY V.*<ey>s?$=IY <ey>=EY
  <ew>[aio]=AXw [bcfhmpv]<ew>=yUW <ew>=UW <eu>=UW ^C*<ere>$=IHr <err>V=EHr ^C*<er>V=EHr <er>=AXr V.*[td]<ed>$=IXd
  V.*([pkfsxc]|[cs]h)<ed>$=t V.*C<ed>$=d V.*([sxzcg]|[cs]h)<es>$=IXz V.*[ptkf]<es>$=s V.*<es>$=z ^C*<e>$=IY <e>$=
  VC<e>(ly|ment|ness|less|ful|man|land|ville|wood|field)s?$= <e>Le[sd]?$=IY <e>[ao]=IY <e>Li[aou]=IY ^(r|pr|d)<e>LV.{3}=IH <e>=EH
  <ff>=f <f>=f
  ^<gh>=g <gh>V=g <gh>= ^<g>n= <g>n(s|ed|ing)?$= <gg>=g <gue>s?$=g ^<gu>V=g <g>e[rl]=g <g>F=J <g>=g
  V<h>(?!V)= <h>V=h <h>=
  <igh>=AY <ier>=IYAXr ^C*<ie>[sd]?$=AY <ie>=IY <ir>E=AYr <irr>=IHr <ir>(?!V)=AXr <i>(nd|ld|gn)s?$=AY VC+<i>(ve|ce)(s|ly|ness)?$=IH
  <i>que=IY <i>LE=AY <i>za=AX ^C*<i>[aou]=AY <i>[aou]=IY <i>s?$=IY <i>L[aio]s?$=IY <i>=IH
  <j>=J ^<k>n= <kk>=k <kh>=k <k>=k
  C<le>[sd]?$=AXl <ll>=l <l>=l
  ^<mc>[ck]?=mAXk <mm>=m <mn>$=m <m>=m
  <n>g(e(?!r)|i(?!ng))=n <ngu>[aei]=Ngw <ng>[lraou]=Ng <ng>=N <n>(k|c[^eiyh]|q|x)=N <nn>=n <n>=n
  <ough>t=AO <ough>=OW <oo>k=UH <oo>d=UH <oor>=AOr <oo>=UW <oar>=AOr <oa>=OW <oe>=OW <oi>=OY <oy>=OY V.*<ous>=AXs <our>=AOr
  <ou>[px]=UW <ou>=AW <ow>([nld]|er)=AW <ow>=OW ^w<or>C=AXr VC+<or>s?$=AXr <orr>=AOr <or>=AOr <o>l[dtk]=OW <o>LE=OW <o>h?s?$=OW
  <o>(?!CC|x)LV(?!c)=OW <o>V=OW <o>(ng|ff|ss)=AO <o>=AA
  <ph>=f ^<p>[snt]= <pp>=p <pf>=f <p>=p <que>s?$=k <qu>=kw <q>=k <rr>=r <rh>=r <r>=r
  <sch>(?!o)=S <sh>=S <ssi>[ao]=S V<si>on=Z C<si>on=S V<sure>=ZAXr <ss>=s <sc>F=s <sz>=S V<sm>s?$=zAXm V<s>(e[sdr]?|ing|y)$=z [aeio]<s>[iu]=z
  ([bdglmnrvwyo]|ee)<s>$=z <s>=s
  <tch>=C <th>er=D <th>=T s<ti>[ao]n=C V.*<ti>(on|a[ln]|ous|en)=S <ture>=CAXr .<t>u[aol]=C s<t>(le|en)s?$= <tt>=t <tz>=ts <t>=t
  <ur>E=UHr <urr>=AXr <ur>=AXr [bcfhmp]<u>(?!CC|C$|x)=yUW ^<u>niV?=yUW <ue>=UW <ui>=UW <u>(?!CC|C$|x)=UW f<u>l=UH <u>=UX
  <v>=v <wh>=w <wr>=r <w>=w ^<x>=z ^e<x>V=gz <x>=ks
  ^<y>V=y C<y>ing=IY C<y>[aou]=IY ^C+<y>e?$=AY if<y>=AY <y>s?$=IY <y>LE=AY h<y>[dp]=AY <yr>(?!V)=AXr <y>V=y <y>=IH <zz>=z <z>=z`;

const CLASSES: Readonly<Record<string, string>> = {
  V: "[aeiouy]",
  C: "[^aeiouy]",
  L: "(?:[^aeiouyxw]|[bcdgpt]r|th)",
  F: "[eiy]",
  E: "(?:e[sdr]?|ers|ely|ement|eness|eless|eful|ing|or)$",
};

/** Endings that put the stress on a given vowel, counted back from the last. */
const STRESSED_BY_ENDING: readonly (readonly [RegExp, number])[] = [
  [/(eer|ese|ette|esque|ique|oon|ee)s?$/, 1],
  [/([cstg]i(on|an|al|ous|ent)|ic|ell[aio]|ett[aio]|[aeiou][^aeiou]{1,2}[aio]|ski)s?$/, 2],
  [/(it(y|ies)|ical|if(y|ies|ied)|ology|graphy|meter|i[aou][nlms]?|ate|ize)s?$/, 3],
];
/** Endings that leave the stress where the stem has it, with the vowels that they add. */
const NEUTRAL_ENDING = /(ing|er|ly|ness|less|ment|ful|ish|ism|ist|[td]ed|able|man|son|ton)s?$/;
const WEAK_PREFIX = /^(be|de|re|con|com|dis|ex|mis|pre|un|in|im|en|mc)[^aeiou]/;
const REDUCED: Readonly<Record<string, string>> = { AE: "AX", EH: "AX", AA: "AX", UX: "AX", UH: "AX", IH: "IX" };
const FULL: Readonly<Record<string, string>> = { AX: "UX", IX: "IH" };

interface Rule {
  readonly pattern: RegExp;
  readonly phonemes: readonly Phoneme[];
}

let rulesByLetter: Map<string, Rule[]> | undefined;

function compileRules(): Map<string, Rule[]> {
  const rules = new Map<string, Rule[]>();
  const expand = (context: string): string => context.replace(/[VCLFE]/g, (name) => CLASSES[name]);
  for (const text of RULES.trim().split(/\s+/)) {
    const [before, letters, after, phonemes] = text.split(/[<>=]/);
    const pattern = new RegExp(`(?<=${expand(before)})${letters}(?=${expand(after)})`, "y");
    const rule = { pattern, phonemes: (phonemes.match(/[AEIOU][A-Z]|./g) ?? []) as Phoneme[] };
    rules.set(letters[0], [...(rules.get(letters[0]) ?? []), rule]);
  }
  return rules;
}

function sounds(word: string): Phoneme[] {
  rulesByLetter ??= compileRules();
  const phonemes: Phoneme[] = [];
  for (let at = 0; at < word.length; ) {
    const rule = rulesByLetter.get(word[at])?.find(({ pattern }) => {
      pattern.lastIndex = at;
      return pattern.test(word);
    });
    phonemes.push(...(rule?.phonemes ?? []));
    at = rule?.pattern.lastIndex ?? at + 1;
  }
  return phonemes;
}

/** Which of a word's `count` vowels is stressed. */
function stressedVowel(word: string, count: number): number {
  const fromEnd = STRESSED_BY_ENDING.find(([ending]) => ending.test(word))?.[1];
  if (fromEnd !== undefined) return Math.max(0, count - fromEnd);
  const ending = NEUTRAL_ENDING.exec(word);
  if (ending && count > 2) {
    const added = ending[1] === "able" || ending[1] === "ism" ? 2 : 1;
    return stressedVowel(word.slice(0, ending.index), count - added);
  }
  if (count > 3) return count - 3;
  return count > 1 && WEAK_PREFIX.test(word) && !ending ? 1 : 0;
}

/** Phonemic text for a word of lower-case letters. */
export function letterToSound(word: string): string {
  const phonemes = sounds(word);
  const vowels = phonemes.flatMap((phoneme, at) => (isVowel(phoneme) ? [at] : []));
  const stressed = stressedVowel(word, vowels.length);
  return phonemes
    .map((phoneme, at) => {
      const vowel = vowels.indexOf(at);
      if (vowel < 0) return phoneme;
      if (vowel === stressed) return `1${FULL[phoneme] ?? phoneme}`;
      // A beat falls two syllables ahead of the stress, and a closed first syllable keeps its vowel.
      const closed = vowel === 0 && vowels[1] - at > 2 && !WEAK_PREFIX.test(word);
      if (phoneme !== "AX" && (vowel === stressed - 2 || closed)) return `2${phoneme}`;
      return REDUCED[phoneme] ?? phoneme;
    })
    .join("");
}
