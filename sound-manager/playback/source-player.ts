import { TICKS_PER_SAMPLE, TICKS_PER_SECOND } from "../../devices/time.ts";
import { ONE } from "../../emulator/media/fixed.ts";
import { initChanLeft, initChanRight, rate22khz } from "../constants.ts";
import type { Timer } from "../output/sound-clock.ts";
import type { PlaybackContext } from "./context.ts";
import type { SampleSource } from "./double-buffer.ts";
import { FULL_VOLUME, type StereoVolume } from "./mixing.ts";
import { type GuestSamples, stepFor } from "./samples.ts";
import type { Feed, Voice } from "./voice.ts";

/** How often a source that was late is asked again. */
const RETRY = TICKS_PER_SECOND / 500;
/** A voice notices its end when it is asked for the frame after its last. */
const PAST_THE_END = 3 * TICKS_PER_SAMPLE;

interface Playback extends Feed {
  readonly source: SampleSource;
  readonly ended: (time: number) => void;
  late: boolean;
}

/**
 * Plays a source through a voice, and works out when the piece in hand will run out. A timer then has the output catch
 * up, so that the next command starts on time and not at the next refill.
 */
export class SourcePlayer {
  multiplier = ONE;
  /** The factor of `rateMultiplierCmd`, which lasts from sound to sound. */
  speed = ONE;
  sampleRate = rate22khz;
  private level = { volume: FULL_VOLUME, pan: 0, stereo: false };
  private playback: Playback | undefined;
  private timer: Timer | undefined;
  /** How many frames of the piece in hand were left, and when. */
  private left = { frames: 0, time: 0 };

  constructor(
    private readonly context: PlaybackContext,
    private readonly channel: { busyUntil: number },
    readonly voice: Voice,
  ) {}

  get playing(): boolean {
    return this.playback !== undefined;
  }

  get source(): SampleSource | undefined {
    return this.playback?.source;
  }

  /** Source frames per output frame, in 16.16. */
  get step(): number {
    return stepFor(this.sampleRate, this.product);
  }

  /** Frames of the piece in hand that have not been played. */
  get framesLeft(): number {
    const played = ((this.context.clock.time - this.left.time) / TICKS_PER_SAMPLE) * (this.step / ONE);
    return Math.max(0, this.left.frames - Math.max(0, played));
  }

  /** `ended` is told the time at which the source ran out. */
  play(source: SampleSource, multiplier: number, continuing: boolean, ended: (time: number) => void): void {
    const playback: Playback = {
      source,
      ended,
      late: false,
      next: () => this.take(playback, this.handoverTime()),
      done: () => this.runOut(playback),
    };
    this.playback = playback;
    this.multiplier = multiplier;
    this.voice.setRateMultiplier(this.product);
    this.begin(playback, continuing);
  }

  stop(): void {
    const { playback } = this;
    if (!playback) return;
    this.playback = undefined;
    this.context.clock.cancel(this.timer);
    this.voice.stop();
    playback.source.finished?.();
  }

  /** Only a mono sound is panned. */
  setVolume(volume: StereoVolume, pan: number, stereo: boolean = this.level.stereo): void {
    this.level = { volume, pan, stereo };
    const side = stereo ? 0 : pan;
    this.voice.setVolume(side === initChanRight ? 0 : volume.left, side === initChanLeft ? 0 : volume.right);
  }

  setSpeed(speed: number): void {
    if (this.playing) this.setMultiplier(this.multiplier, speed);
    else this.speed = speed;
  }

  setMultiplier(multiplier: number, speed: number = this.speed): void {
    this.left = { frames: this.framesLeft, time: this.context.clock.time };
    this.multiplier = multiplier;
    this.speed = speed;
    this.voice.setRateMultiplier(this.product);
    if (!this.playback?.late) this.expectEnd();
  }

  close(): void {
    this.stop();
    this.voice.close();
  }

  private get product(): number {
    return Math.min(Math.round((this.multiplier * this.speed) / ONE), 0xffffffff);
  }

  private begin(playback: Playback, continuing: boolean): void {
    const first = this.take(playback, this.context.clock.time);
    if (this.playback !== playback) return;
    if (first) this.voice.play(first, playback, continuing);
    else this.runOut(playback);
  }

  private take(playback: Playback, time: number): GuestSamples | undefined {
    const piece = playback.source.next();
    if (this.playback !== playback) return undefined;
    if (piece === "late" && !playback.late) this.context.onStarved();
    playback.late = piece === "late";
    if (typeof piece === "string") return undefined;
    const { volume, pan, stereo } = this.level;
    if (stereo !== (piece.numChannels === 2)) this.setVolume(volume, pan, !stereo);
    this.sampleRate = piece.sampleRate;
    this.left = { frames: piece.sampleCount, time };
    this.expectEnd();
    return piece;
  }

  private runOut(playback: Playback): void {
    const { clock } = this.context;
    if (this.playback !== playback) return;
    clock.cancel(this.timer);
    if (playback.late) {
      this.timer = clock.schedule(clock.time + RETRY, () => this.begin(playback, true));
      return;
    }
    const time = this.handoverTime();
    this.playback = undefined;
    playback.source.finished?.();
    playback.ended(time);
  }

  private get endTime(): number {
    return this.left.time + (this.left.frames * ONE * TICKS_PER_SAMPLE) / this.step;
  }

  /** When the piece ran out: as worked out, unless an underrun has made the output slip. */
  private handoverTime(): number {
    const { time } = this.context.clock;
    return this.endTime >= time - 2 * PAST_THE_END && this.endTime < time ? this.endTime : time;
  }

  private expectEnd(): void {
    const { clock } = this.context;
    clock.cancel(this.timer);
    if (this.step === 0) return;
    this.timer = clock.schedule(this.endTime + PAST_THE_END, () => {});
    this.channel.busyUntil = this.endTime;
  }
}
