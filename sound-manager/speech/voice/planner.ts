// Turns tokens into beats: cuts them into phrases, gives each phrase its rhythm and tune, and sets the pace.
import { type Cue, endsSentence, type Punctuation, type TextSpan, type Token } from "../tokens.ts";
import { allophonesOf } from "./allophones.ts";
import { durationsOf } from "./durations.ts";
import { intone, type Tune } from "./intonation.ts";
import { type Segment, segmentsOf, silentSegment } from "./segments.ts";

/** A written word or a pause: the unit at which speech can be stopped and taken up again. */
export interface Beat {
  readonly segments: readonly Segment[];
  /** Absent for a pause. */
  readonly span?: TextSpan;
  /** Due as the beat begins. */
  cues: Cue[];
  /** True of a sentence's first word, and of the pause before it. */
  readonly startsSentence: boolean;
  /** The words per minute at which the segments last as long as they say. Absent when they always do. */
  naturalRate?: number;
}

/** Table 4-5: the tune that a mark gives its phrase, and the milliseconds of silence after it. */
const MARKS: Record<Exclude<Punctuation, "&">, readonly [Tune, number]> = {
  ".": ["fall", 420],
  "!": ["sharpFall", 420],
  "?": ["rise", 420],
  ",": ["continuation", 180],
  ";": ["continuation", 240],
  ":": ["level", 220],
  "-": ["level", 180],
  "…": ["level", 420],
  "(": ["level", 150],
  ")": ["level", 150],
};

/** What, who, whom, whose, where, when, why, which and how, with their contractions: such questions fall. */
const QUESTION_WORD = /^(h?wUXt|hUWm?|h?wEH[rn]|h?wAY|h?wIHC|hAW)(s|z|d|l|AXl)?$/;
/** Words per minute of ordinary prose at the lengths in sounds.ts. */
const PROSE_RATE = 185;
/** Text without punctuation still gets a breath this often. */
const LONGEST_PHRASE = 24;
const PARENTHESIS_RANGE = 0.5;

type Words = Extract<Token, { kind: "words" }>;

export class Planner {
  private beats: Beat[] = [];
  private phrase: { token: Words; cues: Cue[] }[] = [];
  private cues: Cue[] = [];
  private spokenWords = 0;
  /** Silence that is owed only if more speech follows. */
  private pause = 0;
  private joined = false;
  private inParentheses = false;
  private startsSentence = true;
  private asksQuestionWord = false;

  /** Plans whole phrases. Unless `endingProsody` is set, an unpunctuated end sounds as if more were to come. */
  plan(tokens: readonly Token[], endingProsody: boolean): Beat[] {
    for (const token of tokens) this.take(token);
    this.endPhrase(endingProsody ? "." : undefined);
    if (this.cues.length > 0) this.addSilence(0);
    const { beats } = this;
    this.setPace(beats.filter((beat) => beat.naturalRate !== undefined));
    this.beats = [];
    this.spokenWords = 0;
    return beats;
  }

  private take(token: Token): void {
    if (token.kind === "words") {
      if (this.phrase.length >= LONGEST_PHRASE && !this.joined) this.endPhrase(",");
      this.phrase.push({ token, cues: this.cues.splice(0) });
      this.joined = false;
    } else if (token.kind === "silence") {
      this.endPhrase(undefined);
      this.addSilence(token.milliseconds);
    } else if (token.kind !== "punctuation") {
      this.cues.push(token);
    } else if (token.mark === "&") {
      this.joined = true;
      this.pause = 0;
    } else {
      const spoken = this.phrase.length > 0 || this.beats.length > 0 || this.pause > 0;
      this.endPhrase(token.mark);
      if (spoken && !this.joined) this.pause = Math.max(this.pause, MARKS[token.mark][1]);
      if (endsSentence(token.mark)) this.startsSentence = true;
      this.inParentheses = token.mark === "(" || (this.inParentheses && token.mark !== ")" && !this.startsSentence);
    }
  }

  /** A sync message waits for the next word; any other cue acts at once. */
  private addSilence(milliseconds: number): void {
    const waits = (cue: Cue): boolean => milliseconds > 0 && cue.kind === "sync";
    const cues = this.cues.filter((cue) => !waits(cue));
    this.cues = this.cues.filter(waits);
    this.beats.push({
      segments: milliseconds > 0 ? [silentSegment(milliseconds)] : [],
      cues,
      startsSentence: this.startsSentence,
    });
  }

  private endPhrase(mark: keyof typeof MARKS | undefined): void {
    const phrase = this.phrase.splice(0);
    if (phrase.length === 0) return;
    const words = phrase.flatMap(({ token }) => token.words);
    if (this.startsSentence) {
      this.asksQuestionWord = QUESTION_WORD.test(words[0].phones.map(({ phoneme }) => phoneme).join(""));
    }
    const tune = mark === undefined ? "level" : mark === "?" && this.asksQuestionWord ? "fall" : MARKS[mark][0];
    const sounds = allophonesOf(words);
    const segments = segmentsOf(sounds, durationsOf(sounds, mark !== undefined), tune !== "rise" && mark !== undefined);
    intone(sounds, segments, tune, this.inParentheses ? PARENTHESIS_RANGE : 1);

    const naturalRate = PROSE_RATE;
    const { startsSentence } = this;
    if (this.pause > 0) {
      this.beats.push({ segments: [silentSegment(this.pause)], cues: [], startsSentence, naturalRate });
    }
    for (const { token, cues } of phrase) {
      const own = segments.splice(0, sum(token.words.map(({ phones }) => phones.length)));
      this.beats.push({ segments: own, span: token.span, cues, startsSentence: this.startsSentence, naturalRate });
      this.startsSentence = false;
    }
    this.spokenWords += words.length;
    this.startsSentence = endsSentence(mark);
    this.pause = mark === undefined || this.joined ? 0 : MARKS[mark][1];
  }

  /**
   * A rate is words per minute, so long words must be said faster than short ones. A few words are poor evidence, and
   * stay near the pace of ordinary prose. Lengths that the text asks for with marks do not count.
   */
  private setPace(beats: readonly Beat[]): void {
    const milliseconds = sum(beats.flatMap(({ segments }) => segments.map((segment) => segment.unmarked)));
    const leeway = Math.min(1.7, 1 + 0.07 * this.spokenWords);
    const measured = (60_000 * this.spokenWords) / milliseconds || PROSE_RATE;
    for (const beat of beats) beat.naturalRate = Math.max(PROSE_RATE / leeway, Math.min(PROSE_RATE * leeway, measured));
  }
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
