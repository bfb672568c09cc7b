// Text on its way to samples. Synthesis runs ahead of the ear, so it leaves marks at the samples where things happen,
// and can take back the beats that nobody has heard yet.
import { opcodeOf } from "./phonemes.ts";
import { type ReadingState, TextReader } from "./text/reader.ts";
import { Articulator, FRAME_MILLISECONDS } from "./voice/articulator.ts";
import { type Beat, Planner } from "./voice/planner.ts";
import { silentSegment } from "./voice/segments.ts";
import { FRAME_SAMPLES } from "./voice/vocal-tract.ts";
import { type Attributes, nearestSupported, type SpeechVoice } from "./voice/voices.ts";

/** A channel's settings, which outlast its utterances. */
export interface Settings extends ReadingState {
  readonly attributes: Attributes;
  voice: SpeechVoice;
}

export type Mark = { readonly sample: number } & (
  | { readonly kind: "beat"; readonly beat: Beat; readonly first: boolean }
  | { readonly kind: "phoneme"; readonly opcode: number }
  | { readonly kind: "textDone" }
  /** Nothing but silence follows. */
  | { readonly kind: "end" }
);

/** Time for the last sound to die away. */
const TAIL_SAMPLES = 4 * FRAME_SAMPLES;

export class Utterance {
  /** In the order in which they fall due. */
  marks: Mark[] = [];
  /** Of the latest text, after the word being synthesized. */
  bytesLeft = 0;
  /** Phonemes begun so far: the measure of the work done on the text. */
  phonemes = 0;

  private readonly planner = new Planner();
  private readonly rest = silentSegment(1);
  private articulator: Articulator;
  private text: { reader: TextReader; length: number; endingProsody: boolean } | undefined;
  private queue: Beat[] = [];
  /** Beats that have been taken back, to be spoken ahead of the queue. */
  private again: Beat[] = [];
  private beat: Beat | undefined;
  private segment = 0;
  private time = 0;
  private sample = 0;
  private begunWord = false;
  private ended = false;
  private haltsBefore: ((beat: Beat) => boolean) | undefined;

  constructor(private readonly settings: Settings) {
    this.articulator = new Articulator(settings.voice);
  }

  /** Adds text, once `bytesLeft` is 0. */
  append(text: string, endingProsody: boolean): void {
    this.text = { reader: new TextReader(text, this.settings), length: text.length, endingProsody };
    this.bytesLeft = text.length;
    this.goOn();
  }

  /** Fills `out` with whole frames. */
  render(out: Uint8Array): void {
    const { attributes, voice } = this.settings;
    if (voice !== this.articulator.voice) this.articulator = new Articulator(voice);
    for (let offset = 0; offset < out.length; offset += FRAME_SAMPLES, this.sample += FRAME_SAMPLES) {
      const beat = this.advance();
      this.articulator.render(beat?.segments[this.segment] ?? this.rest, beat ? this.time : 0, attributes, out, offset);
      if (beat) this.time += FRAME_MILLISECONDS * (beat.naturalRate ? attributes.rate / beat.naturalRate : 1);
    }
  }

  /**
   * Ends before the first unheard beat that passes `test`, though never before the first word.
   * If that beat has been synthesized already, returns its first sample.
   */
  haltBefore(test: (beat: Beat) => boolean): number | undefined {
    this.haltsBefore = test;
    const at = this.marks.findIndex((mark) => mark.kind === "beat" && !mark.first && test(mark.beat));
    if (at < 0) return undefined;
    const { sample } = this.marks[at];
    this.takeBack(at);
    this.end(sample);
    return sample;
  }

  /** Ends where the text that was appended last begins. */
  haltBeforeNewText(): void {
    const earlier = new Set(this.again);
    this.haltsBefore = (beat) => !earlier.has(beat);
  }

  /** Drops a halt that has not been heard. */
  cancelHalt(): void {
    this.haltsBefore = undefined;
    this.goOn();
  }

  /** Starts over from sample 0, with the word that was `interrupted` and then all that was not heard. */
  rewind(interrupted: Beat | undefined): void {
    this.takeBack(0);
    if (interrupted) this.again.unshift(interrupted);
    this.sample = 0;
    this.begunWord = false;
    this.cancelHalt();
  }

  private takeBack(from: number): void {
    const unheard = this.marks.splice(from);
    this.again.unshift(...unheard.flatMap((mark) => (mark.kind === "beat" ? [mark.beat] : [])));
    this.marks.unshift(...unheard.filter(({ kind }) => kind === "textDone"));
    this.beat = undefined;
    this.articulator = new Articulator(this.settings.voice);
  }

  private end(sample: number): void {
    this.marks.push({ kind: "end", sample: sample + TAIL_SAMPLES });
    this.ended = true;
  }

  private goOn(): void {
    this.marks = this.marks.filter(({ kind }) => kind !== "end");
    this.ended = false;
  }

  /** Moves on to the segment that `time` has reached, and returns its beat. */
  private advance(): Beat | undefined {
    while (!this.ended) {
      const segment = this.beat?.segments[this.segment];
      if (segment && this.time < segment.milliseconds) return this.beat;
      if (segment) {
        this.time -= segment.milliseconds;
        this.segment++;
      } else {
        this.beginBeat();
      }
      const next = this.beat?.segments[this.segment];
      if (next) {
        this.marks.push({ kind: "phoneme", sample: this.sample, opcode: opcodeOf(next.phoneme) });
        this.phonemes++;
      }
    }
    return undefined;
  }

  private beginBeat(): void {
    const { sample } = this;
    const beat = this.again.shift() ?? this.nextInText();
    if (!this.beat) this.time = 0;
    this.segment = 0;
    if (!beat || (this.begunWord && this.haltsBefore?.(beat))) {
      if (beat) this.again.unshift(beat);
      this.beat = undefined;
      this.end(sample);
      return;
    }
    this.beat = beat;
    this.marks.push({ kind: "beat", sample, beat, first: !this.begunWord });
    this.begunWord ||= beat.span !== undefined;
    this.obey(beat);
  }

  private nextInText(): Beat | undefined {
    if (!this.text) return undefined;
    const { reader, length, endingProsody } = this.text;
    const readOn = (): void => {
      while (this.queue.length === 0 && !reader.done) {
        this.queue = this.planner.plan(reader.readPassage(), endingProsody || !reader.done);
      }
    };
    readOn();
    const beat = this.queue.shift();
    readOn();
    if (this.queue.length === 0) {
      // Due at once, so that more text can follow without a gap.
      this.marks.unshift({ kind: "textDone", sample: -Infinity });
      this.text = undefined;
      this.bytesLeft = 0;
    } else if (beat?.span) {
      this.bytesLeft = Math.max(1, length - beat.span.position - beat.span.length);
    }
    return beat;
  }

  /** Carries out the cues that change the sound, once only. The others wait to be heard. */
  private obey(beat: Beat): void {
    const { attributes, voice } = this.settings;
    for (const cue of beat.cues) {
      if (cue.kind === "reset") Object.assign(attributes, voice.defaults);
      if (cue.kind !== "attribute") continue;
      const { attribute, value, relative } = cue;
      attributes[attribute] = nearestSupported(attribute, relative ? attributes[attribute] + value : value);
    }
    beat.cues = beat.cues.filter(({ kind }) => kind === "sync" || kind === "error");
  }
}
