import type { InputJack } from "../devices/input-jack.ts";
import { Bus } from "./bus/bus.ts";
import { Clock } from "./clock.ts";
import { Cpu } from "./cpu/cpu.ts";
import { describeCrash } from "./debug/crash-report.ts";
import { inspectSound, type SoundState } from "./debug/inspection.ts";
import { InputError } from "./errors.ts";
import { Board, type SoundHardware } from "./models/board.ts";
import type { Model, ModelName } from "./models/model.ts";
import { MODEL_NAMES, MODELS } from "./models/models.ts";
import { Monitor, type RecordingListener } from "./monitor.ts";
import { Scheduler } from "./scheduler.ts";
import { Taps } from "./taps/taps.ts";
import type { Statistics } from "./trace/statistics.ts";
import { Trace } from "./trace/trace.ts";

export interface MachineOptions {
  readonly model: ModelName;
  /** The start of the ROM. It is copied, and the rest reads $FF. */
  readonly rom: Uint8Array;
  /** `rom` is the whole, and never changes, so machines can share it. */
  readonly sharedRom?: boolean;
  /** In bytes: one of the model's `ramSizes`. */
  readonly ramSize?: number;
  readonly inputCard?: boolean;
}

/** A Macintosh reduced to its sound path, just after reset. */
export class Machine {
  readonly model: Model;
  readonly ramSize: number;
  readonly hasInputCard: boolean;
  readonly clock = new Clock();
  readonly trace = new Trace(this.clock);
  readonly bus: Bus;
  readonly cpu: Cpu;
  readonly taps: Taps;
  /** Heard by the LC's DFAC and by the input card. */
  readonly microphone: InputJack;
  /** The input card's second source. */
  readonly lineIn: InputJack;
  /** A MIDI interface on each serial port. */
  readonly midi: Board["midi"];

  private readonly scheduler = new Scheduler(this.clock);
  private readonly monitor = new Monitor(this.trace);
  private readonly sound: SoundHardware;
  private idleTicks = 0;

  constructor(options: MachineOptions) {
    const model = modelNamed(options.model);
    this.model = model;
    this.ramSize = checkedRamSize(model, options.ramSize ?? model.ramSize);
    this.hasInputCard = options.inputCard ?? false;
    const rom = options.sharedRom ? options.rom : paddedRom(model, options.rom);
    this.bus = new Bus(this.clock, { ...model, ramSize: this.ramSize, rom });
    this.cpu = new Cpu(this.bus, model.cpu);
    this.cpu.crashReport = describeCrash;

    const board = new Board(this.bus, this.cpu, this.scheduler, this.monitor, this.hasInputCard);
    this.sound = model.wire(board);
    this.microphone = board.microphone;
    this.lineIn = board.lineIn;
    this.midi = board.midi;
    this.taps = new Taps(this.sound.source.analog, model.channels, () => this.catchUp());
    this.cpu.reset();
    this.sync();
  }

  /** No chip raises an interrupt before this tick unless it is touched. */
  get nextEvent(): number {
    return this.scheduler.nextEvent;
  }

  /** The totals so far, as a copy. */
  get statistics(): Statistics {
    this.catchUp();
    const { interrupts, underruns, overruns, droppedWrites } = this.monitor;
    const idleTicks = this.idleTicks + this.cpu.idleTicks;
    return { interrupts: { ...interrupts }, underruns, overruns, droppedWrites, idleTicks };
  }

  /** Fires the events that are due, and sets the processor's deadline to the next one. */
  sync(): void {
    if (this.clock.now >= this.scheduler.nextEvent) {
      // A trace should hear of the buffer's level while that is still news.
      if (this.trace.on) this.catchUp();
      else this.scheduler.fireDue();
    }
    this.clock.deadline = this.scheduler.nextEvent;
  }

  /** Runs 68k code until the instruction that reaches `tick` is over, or until the processor escapes. */
  runUntil(tick: number): void {
    const { clock, cpu } = this;
    const end = Math.ceil(tick);
    cpu.escaped = false;
    for (this.sync(); clock.now < end && !cpu.escaped; this.sync()) {
      clock.deadline = Math.min(clock.deadline, end);
      cpu.run();
    }
  }

  /** Lets time pass without the processor, to `tick` or to the next event if that comes first. */
  idleUntil(tick: number): void {
    const { clock } = this;
    const end = Math.max(clock.now, Math.min(Math.ceil(tick), this.scheduler.nextEvent));
    this.idleTicks += end - clock.now;
    clock.now = end;
    this.sync();
  }

  /** Keeps the processor busy for `ticks`, or until the next event if that comes first. Returns how long it was. */
  spend(ticks: number): number {
    const { clock } = this;
    const step = Math.min(ticks, Math.max(1, Math.ceil(this.scheduler.nextEvent - clock.now)));
    clock.now += step;
    this.sync();
    return step;
  }

  /** Looks at the sound path without disturbing it. */
  inspect(): SoundState {
    this.catchUp();
    return inspectSound(this.sound);
  }

  /** Shows every byte that a recording converter produces from now on. Returns the function that stops it. */
  onRecorded(listener: RecordingListener): () => void {
    this.catchUp();
    this.monitor.recordingListeners.add(listener);
    return () => {
      this.catchUp();
      this.monitor.recordingListeners.delete(listener);
    };
  }

  /** Counts an underrun that no chip can see, because software covered it with silence. */
  reportUnderrun(device: string): void {
    this.monitor.probe(device).underrun(this.clock.now);
  }

  private catchUp(): number {
    this.scheduler.catchUpAll();
    this.sound.source.catchUp(this.clock.now);
    return this.clock.now;
  }
}

function modelNamed(name: ModelName): Model {
  if (MODEL_NAMES.includes(name)) return MODELS[name];
  throw new InputError(`there is no model "${name}": choose ${MODEL_NAMES.join(", ")}`);
}

function checkedRamSize({ title, ramSizes }: Model, size: number): number {
  if (ramSizes.includes(size)) return size;
  const sizes = ramSizes.map((bytes) => bytes / 2 ** 20).join(", ");
  throw new InputError(`a ${title} cannot have ${size} bytes of RAM: it takes ${sizes} MB`);
}

function paddedRom({ title, romSize }: Model, image: Uint8Array): Uint8Array {
  if (image.length > romSize) {
    throw new InputError(`the ROM image has ${image.length} bytes, but a ${title} has room for ${romSize}`);
  }
  if (image.length < 8) throw new InputError("the ROM image is too short to hold the reset vectors");
  const rom = new Uint8Array(romSize).fill(0xff, image.length);
  rom.set(image);
  return rom;
}
