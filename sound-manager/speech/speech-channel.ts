// A speech channel: starts, pauses and stops an utterance, and calls the application as each of its marks is heard.

import { A5 } from "../../emulator/cpu/registers.ts";
import { decodeMacRoman } from "../../emulator/media/mac-roman.ts";
import type { Values } from "../../emulator/media/record.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { ExactArguments, Signature } from "../../rom-shims/kernel/signature.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import * as c from "./constants.ts";
import type { SpeechErrorInfo, SpeechStatusInfo } from "./records.ts";
import * as procs from "./routines.ts";
import { type SoundPort, SpeechOutput } from "./sound-output.ts";
import { type Mark, type Settings, Utterance } from "./utterance.ts";
import type { Beat } from "./voice/planner.ts";

const NO_ERRORS: Values<typeof SpeechErrorInfo> = { count: 0, oldest: 0, oldPos: 0, newest: 0, newPos: 0 };

/** Text and where the application keeps it. */
export interface TextBuffer {
  readonly text: string;
  readonly address: number;
  readonly controlFlags: number;
}

/** A NIL pointer is no text. It is paid for by the phoneme, later. */
export function readTextBuffer(guest: Guest, address: number, length: number, controlFlags: number = 0): TextBuffer {
  if (length < 0) throw new ToolboxError(OSErr.paramErr);
  const text =
    address === 0 || length === 0 ? "" : decodeMacRoman(guest.readBlock(address, length, costs.speechPhoneme, 0));
  return { text, address, controlFlags };
}

export class SpeechChannel {
  /** ProcPtrs, by the signature of the callback. */
  readonly callbacks = new Map<Signature, number>();
  refCon = 0;
  a5 = 0;
  recentSync = 0;
  buffer: TextBuffer = { text: "", address: 0, controlFlags: 0 };
  readonly output: SpeechOutput;

  private readonly guest: Guest;
  /** Present while the channel is busy. */
  private utterance: Utterance | undefined;
  private state: "speaking" | "stopping" | "pausing" | "paused" | "preflighted" = "speaking";
  /** The word that is being heard. */
  private word: Beat | undefined;
  private phonemeCode = 0;
  private textIsDone = true;
  private errors = NO_ERRORS;

  /** `marksChanged` says that `nextEvent` may have moved. */
  constructor(
    port: SoundPort,
    readonly address: number,
    readonly settings: Settings,
    private readonly marksChanged: () => void,
  ) {
    this.guest = port.toolbox.guest;
    this.output = new SpeechOutput(port, (samples) => this.fill(samples));
  }

  get busy(): boolean {
    return this.utterance !== undefined;
  }

  get status(): Values<typeof SpeechStatusInfo> {
    const { busy, phonemeCode } = this;
    const outputPaused = busy && (this.state === "paused" || this.state === "preflighted");
    return { outputBusy: busy, outputPaused, inputBytesLeft: this.utterance?.bytesLeft ?? 0, phonemeCode };
  }

  /** The tick at which the next mark is heard. */
  get nextEvent(): number {
    const mark = this.utterance?.marks[0];
    if (!this.output.playing) return Infinity;
    return mark ? this.output.timeOf(mark.sample) : this.output.deadline;
  }

  takeErrors(): Values<typeof SpeechErrorInfo> {
    const { errors } = this;
    this.errors = NO_ERRORS;
    return errors;
  }

  *speak(buffer: TextBuffer): Waiting {
    if (this.busy && buffer.controlFlags & c.kNoSpeechInterrupt) {
      if (!this.textIsDone || this.state === "stopping") throw new ToolboxError(OSErr.synthNotReady);
      this.append(buffer);
      return;
    }
    this.stop();
    if (buffer.text === "") return;
    this.utterance = new Utterance(this.settings);
    this.take(buffer);
    try {
      yield* this.output.prepare();
      this.state = "preflighted";
      if (!(buffer.controlFlags & c.kPreflightThenPause)) yield* this.resume();
    } catch (error) {
      this.utterance = undefined;
      throw error;
    }
  }

  stop(): void {
    this.utterance = undefined;
    this.word = undefined;
    this.phonemeCode = 0;
    this.output.stop();
  }

  stopAt(where: number): void {
    if (where === c.kImmediate || !this.output.playing) this.stop();
    else this.haltAt(where, "stopping");
  }

  pauseAt(where: number): void {
    if (!this.output.playing || this.state === "stopping") return;
    if (where === c.kImmediate) this.pause();
    else this.haltAt(where, "pausing");
  }

  *resume(): Waiting {
    const { utterance, state } = this;
    if (!utterance || state === "speaking" || state === "stopping") return;
    if (state === "paused") yield* this.output.prepare();
    if (state === "pausing") utterance.cancelHalt();
    else this.output.start();
    this.state = "speaking";
    this.marksChanged();
  }

  /** Whether it holds a sound channel that speech does not need, and that other sounds could have. */
  get hasSpareChannel(): boolean {
    return this.output.hasChannel && (!this.busy || this.state === "paused");
  }

  dispose(): Waiting {
    this.stop();
    return this.output.dispose();
  }

  /** Acts on the marks that are heard by `time`. */
  announce(time: number): void {
    while (this.nextEvent <= time) {
      const mark = this.utterance?.marks.shift();
      if (mark) this.heard(mark);
      else this.output.overdue();
    }
  }

  private fill(samples: Uint8Array): void {
    const { guest, utterance } = this;
    if (!utterance) return;
    const { phonemes } = utterance;
    utterance.render(samples);
    guest.owe(costs.speechPhoneme, utterance.phonemes - phonemes);
    this.marksChanged();
  }

  private take(buffer: TextBuffer): void {
    this.buffer = buffer;
    this.textIsDone = false;
    this.utterance?.append(buffer.text, !(buffer.controlFlags & c.kNoEndingProsody));
  }

  /** Lets more text follow without a break. */
  private append(buffer: TextBuffer): void {
    if (buffer.text === "") return;
    this.take(buffer);
    if (buffer.controlFlags & c.kPreflightThenPause && this.state === "speaking") {
      this.state = "pausing";
      this.utterance?.haltBeforeNewText();
    }
  }

  private haltAt(where: number, state: "stopping" | "pausing"): void {
    this.state = state;
    const sample = this.utterance?.haltBefore((beat) => where === c.kEndOfWord || beat.startsSentence);
    if (sample !== undefined) this.output.fadeOutFrom(sample);
    this.marksChanged();
  }

  private pause(): void {
    this.state = "paused";
    this.phonemeCode = 0;
    this.utterance?.rewind(this.word);
    this.word = undefined;
    this.output.stop();
  }

  private heard(mark: Mark): void {
    const { address, refCon } = this;
    if (mark.kind === "phoneme") {
      this.phonemeCode = mark.opcode;
      this.callBack(procs.SpeechPhonemeProc, address, refCon, mark.opcode);
    } else if (mark.kind === "beat") {
      this.beatBegins(mark.beat);
    } else if (mark.kind === "textDone") {
      this.textDone();
    } else if (this.state === "pausing") {
      this.word = undefined;
      this.pause();
    } else {
      this.stop();
      if (!this.textIsDone) this.textDone();
      this.callBack(procs.SpeechDoneProc, address, refCon);
    }
  }

  private beatBegins(beat: Beat): void {
    const { address, refCon, utterance } = this;
    this.word = beat.span && beat;
    for (const cue of beat.cues.splice(0)) {
      if (cue.kind === "sync") {
        this.recentSync = cue.message;
        this.callBack(procs.SpeechSyncProc, address, refCon, cue.message);
      } else if (cue.kind === "error") {
        const { error, position } = cue;
        const earlier = this.errors.count > 0 ? this.errors : { count: 0, oldest: error, oldPos: position };
        this.errors = { ...earlier, count: Math.min(earlier.count + 1, 0x7fff), newest: error, newPos: position };
        this.callBack(procs.SpeechErrorProc, address, refCon, error, position);
      }
    }
    // One of those callbacks may have stopped the speech.
    if (beat.span && this.utterance === utterance && this.word === beat) {
      this.callBack(procs.SpeechWordProc, address, refCon, beat.span.position, beat.span.length);
    }
  }

  /** As the book has it, a callback that leaves its parameters alone hears the same text again. */
  private textDone(): void {
    const { utterance, buffer } = this;
    const [nextBuf, byteLen] = [{ value: buffer.address }, { value: buffer.text.length }];
    const controlFlags = { value: buffer.controlFlags & ~c.kPreflightThenPause };
    this.textIsDone = true;
    if (!this.callBack(procs.SpeechTextDoneProc, this.address, this.refCon, nextBuf, byteLen, controlFlags)) return;
    if (utterance && this.utterance === utterance && this.textIsDone && this.state !== "stopping") {
      this.append(readTextBuffer(this.guest, nextBuf.value, Math.max(0, byteLen.value), controlFlags.value));
    }
  }

  /** Returns whether the application has such a callback. */
  private callBack<S extends Signature>(signature: S, ...parameters: ExactArguments<S>): boolean {
    const { cpu } = this.guest;
    const procPtr = this.callbacks.get(signature);
    if (!procPtr) return false;
    const interruptedA5 = cpu.r[A5];
    if (this.a5 !== 0) cpu.r[A5] = this.a5;
    this.guest.call(signature, procPtr, ...parameters);
    cpu.r[A5] = interruptedA5;
    return true;
  }
}
