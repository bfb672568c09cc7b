import { type BootOptions, boot, type Mac, TICKS_PER_SECOND, type TraceEvent } from "../../index.ts";
import { FAULTS, type FaultChoice, RATE, type Report, type SoundBlock, type TimelineMark } from "../protocol.ts";

/** A take is kept whole, for the time line and for saving. */
const LONGEST_TAKE = 600;
/** Sample ports change with every byte, and the waveform shows them better. */
const SAMPLE_PORT = /^FIFO [AB]$/;

export const report = (message: Report): void => postMessage(message);

/** A Mac whose line output goes to the audio thread, and with its events to the page. */
export class WorkerSession {
  readonly mac: Mac;
  private readonly start: number;
  private readonly stopListening: () => void;
  private readonly registers = new Map<string, number>();
  private blocks: Int16Array[] = [];
  private marks: TimelineMark[] = [];
  private channels = 1;

  constructor(
    options: BootOptions,
    private readonly audio: MessagePort | undefined,
  ) {
    this.mac = boot({ ...options, rate: RATE, keep: false });
    this.start = this.mac.seconds;
    this.stopListening = this.mac.listen("line", (samples, { channels }) => {
      this.blocks.push(samples);
      this.channels = channels;
    });
    this.mac.watch((event) => this.see(event));
  }

  get seconds(): number {
    return this.mac.seconds - this.start;
  }

  inject<F extends FaultChoice>(fault: F): unknown {
    return (this.mac.faults[fault] as (values: (typeof FAULTS)[F]) => unknown).call(this.mac.faults, FAULTS[fault]);
  }

  /** Sends what has been heard since the last call. `share` is how much of the job is done. */
  send(share?: number): void {
    if (this.seconds > LONGEST_TAKE)
      throw new RangeError(`stopped after ${LONGEST_TAKE} s; the command has no such limit`);
    const samples = new Int16Array(this.blocks.reduce((length, block) => length + block.length, 0));
    let offset = 0;
    for (const block of this.blocks) {
      samples.set(block, offset);
      offset += block.length;
    }
    const block: SoundBlock = { samples, channels: this.channels };
    this.audio?.postMessage(block);
    report({ kind: "heard", ...block, marks: this.marks, share });
    this.blocks = [];
    this.marks = [];
  }

  end(): null {
    this.stopListening();
    this.send(1);
    this.audio?.postMessage(null);
    return null;
  }

  private see(event: TraceEvent): void {
    const time = event.tick / TICKS_PER_SECOND - this.start;
    const { marks, registers } = this;
    if (event.kind === "interrupt") marks.push({ time, lane: "interrupt", name: event.source });
    else if (event.kind === "command") marks.push({ time, lane: "command", name: event.name });
    else if (event.kind === "buffer") marks.push({ time, lane: "level", value: event.level, capacity: event.capacity });
    else if (event.kind === "underrun" || event.kind === "overrun")
      marks.push({ time, lane: "glitch", name: event.kind });
    else if (event.kind === "register" && !SAMPLE_PORT.test(event.register)) {
      const name = `${event.device} ${event.register}`;
      if (registers.get(name) !== event.value) marks.push({ time, lane: "register", name, value: event.value });
      registers.set(name, event.value);
    }
  }
}
