import { LINES_PER_FRAME } from "../../devices/time.ts";
import type { View } from "../../emulator/media/record.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import { via, via1 } from "../../rom-shims/kernel/via.ts";
import { QueueType, VBLProc, VBLTask } from "../../rom-shims/tasks/records.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { type MixBlock, type OutputStream, type Producer, SOUND_MASK } from "../output/output-stream.ts";
import { SILENCE, vSndEnb } from "../output/registers.ts";

/** A FIFO asks for several ticks' samples at once, so so many are gathered before the first is given. */
const [LEAST_TICKS, MOST_TICKS] = [4, 8];
/** A watch slows all of RAM, so it is set seldom, and for one write. */
const TICKS_BETWEEN_WATCHES = 30;

/** Reports the address of each write to a range, until the function that it returns is called. */
export type WriteWatch = (start: number, end: number, listener: (address: number) => void) => () => void;

/** Where no hardware scans the buffer at `SoundBase`, a VBL task sends what an application writes there to the chip. */
export class SoundBaseBuffer implements Producer {
  private readonly ticks: Uint8Array[] = [];
  private latest: Uint8Array = new Uint8Array(LINES_PER_FRAME);
  private samplesMixed = 0;
  private playing = false;
  private task = 0;
  /** Mixers start some lines ahead of a Plus's beam and wrap around, so a tick's samples begin where the writing did. */
  private firstLine = 0;
  private ticksScanned = 0;
  private unwatch: (() => void) | undefined;
  private readonly scanProc = this.scan.bind(this);

  constructor(
    private readonly toolbox: Toolbox,
    private readonly stream: OutputStream,
    private readonly watch: WriteWatch,
  ) {}

  start(): void {
    const { guest, memory, vbl } = this.toolbox;
    const port = via1(guest);
    port.update(via.vDirB, vSndEnb, vSndEnb);
    port.update(via.vBufB, vSndEnb, vSndEnb);
    this.latest = this.read();
    this.task ||= memory.newPtr(VBLTask.size, { system: true, clear: true });
    VBLTask.write(guest.bus, this.task, {
      qType: QueueType.vType,
      vblAddr: guest.addressOf(VBLProc, this.scanProc),
      vblCount: 1,
    });
    vbl.install(this.task);
  }

  stop(): void {
    this.toolbox.vbl.remove(this.task);
    this.unwatch?.();
    this.ticks.length = 0;
    this.samplesMixed = this.firstLine = 0;
  }

  mixInto({ left, right, frames }: MixBlock): boolean {
    const { ticks } = this;
    for (let frame = 0; frame < frames && ticks.length > 0; frame++) {
      const sample = (ticks[0][this.samplesMixed++] - SILENCE) << 8;
      left[frame] += sample;
      if (right) right[frame] += sample;
      if (this.samplesMixed < LINES_PER_FRAME) continue;
      ticks.shift();
      this.samplesMixed = 0;
    }
    this.playing = ticks.length > 0;
    return this.playing;
  }

  private followWrites(): () => void {
    const buffer = this.toolbox.guest.lowMemory.SoundBase;
    return this.watch(buffer, buffer + 2 * LINES_PER_FRAME, (address) => {
      this.firstLine = Math.max(0, address - buffer) >> 1;
      this.unwatch?.();
    });
  }

  /** Each word's high byte is a sample. */
  private read(): Uint8Array {
    const { guest } = this.toolbox;
    const words = guest.readBlock(guest.lowMemory.SoundBase, 2 * LINES_PER_FRAME, costs.copyByte, 0);
    const samples = new Uint8Array(LINES_PER_FRAME);
    for (let line = 0; line < LINES_PER_FRAME; line++) samples[line] = words[2 * line];
    return samples;
  }

  /** A level buffer is silence. One that stands still is heard only through an open gate. */
  private scan(task: View<typeof VBLTask>): void {
    const { ticks, latest, stream } = this;
    const { guest } = this.toolbox;
    task.vblCount = 1;
    const samples = this.read();
    this.latest = samples;
    this.unwatch?.();
    const sounds =
      samples.some((sample) => sample !== samples[0]) &&
      (samples.some((sample, line) => sample !== latest[line]) || !(via1(guest).read(via.vBufB) & vSndEnb));
    if (!sounds && (this.playing || ticks.length === 0)) return;
    if (!this.playing || ++this.ticksScanned % TICKS_BETWEEN_WATCHES === 0) this.unwatch = this.followWrites();
    const inOrder = samples.map((_, index) => (sounds ? samples[(index + this.firstLine) % LINES_PER_FRAME] : SILENCE));
    guest.pay(costs.fetchSample, LINES_PER_FRAME);
    guest.masked(SOUND_MASK, () => {
      if (ticks.length < MOST_TICKS) ticks.push(inOrder);
      if (this.playing || ticks.length < LEAST_TICKS) return;
      stream.catchUp();
      this.playing = true;
      stream.play(this);
    });
  }
}
