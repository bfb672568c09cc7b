// The audio thread. Samples come straight from the emulator's worker, so a busy page cannot starve it.

import type { AudioNews, AudioOrder, SoundBlock } from "./protocol.ts";
import { FULL_SCALE } from "./protocol.ts";

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

/** Frames that a live machine runs ahead: 100 ms, more after each dropout, and more until its code has warmed up. */
const LEAD = 4800;
const MOST_LEAD = 4 * LEAD;
const WARM_UP = 20 * LEAD;
/** Quanta of 128 frames between two reports. */
const TO_WORKER = 4;
const TO_PAGE = 12;

class Jack extends AudioWorkletProcessor {
  private blocks: SoundBlock[] = [];
  private offset = 0;
  private waiting = 0;
  private played = 0;
  private feed: MessagePort | null = null;
  private live = false;
  private flowing = false;
  private lead = LEAD;
  private dropouts = 0;
  private capturing = false;
  private quanta = 0;

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<AudioOrder>): void => {
      if ("capture" in data) this.capturing = data.capture;
      else if ("feed" in data) this.restart(data.feed, data.live);
      else {
        this.restart(null, false);
        this.take(data.replay);
      }
    };
  }

  process([input]: Float32Array[][], [[left, right]]: Float32Array[][]): boolean {
    if (this.capturing && input.length > 0) this.tell({ captured: input[0] });
    this.flowing ||= this.waiting >= (this.live ? this.lead : 1);
    if (this.flowing) this.fill(left, right);
    if (++this.quanta % TO_WORKER === 0 && this.live)
      this.feed?.postMessage(this.played + this.lead + (this.played < WARM_UP ? LEAD : 0));
    if (this.quanta % TO_PAGE === 0)
      this.tell({ played: this.played, playing: this.waiting > 0, dropouts: this.dropouts });
    return true;
  }

  private tell(news: AudioNews): void {
    this.port.postMessage(news);
  }

  private restart(feed: MessagePort | null, live: boolean): void {
    this.feed?.close();
    this.blocks = [];
    this.offset = this.waiting = this.played = this.dropouts = 0;
    this.flowing = false;
    this.feed = feed;
    this.live = live;
    if (feed) feed.onmessage = ({ data }: MessageEvent<SoundBlock | null>): void => this.take(data);
  }

  /** Null ends live sound, after which running dry is no fault. */
  private take(block: SoundBlock | null): void {
    if (block === null) this.live = false;
    else if (block.samples.length > 0) {
      this.blocks.push(block);
      this.waiting += block.samples.length / block.channels;
    }
  }

  private fill(left: Float32Array, right: Float32Array): void {
    let frame = 0;
    for (; frame < left.length && this.blocks.length > 0; frame++) {
      const { samples, channels } = this.blocks[0];
      left[frame] = samples[this.offset] / FULL_SCALE;
      right[frame] = samples[this.offset + channels - 1] / FULL_SCALE;
      this.offset += channels;
      if (this.offset < samples.length) continue;
      this.blocks.shift();
      this.offset = 0;
    }
    this.played += frame;
    this.waiting -= frame;
    if (frame === left.length) return;
    this.flowing = false;
    if (!this.live) return;
    this.dropouts++;
    this.lead = Math.min(MOST_LEAD, this.lead + LEAD / 2);
  }
}

registerProcessor("jack", Jack);
