import type { InputJack } from "../../devices/input-jack.ts";
import type { MidiInterface } from "../../devices/serial/midi-interface.ts";
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { InputError } from "../../emulator/errors.ts";
import type { Machine } from "../../emulator/machine.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import type { ModelName } from "../../emulator/models/model.ts";
import type { TraceEvent } from "../../emulator/trace/trace.ts";
import type { ComponentManagerRoutines } from "../../rom-shims/components/api.ts";
import { publicComponentRoutines } from "../../rom-shims/components/component-manager.ts";
import type { Fork } from "../../rom-shims/files/forks.ts";
import type { FolderFile } from "../../rom-shims/files/volume.ts";
import type { FunctionOf } from "../../rom-shims/kernel/api-types.ts";
import { lazy } from "../../rom-shims/kernel/lazy.ts";
import type { Implementation, Signature } from "../../rom-shims/kernel/signature.ts";
import { bindToolbox, type ToolboxRoutines } from "../../rom-shims/library.ts";
import type { SoundInFile } from "../../sound-manager/files/library.ts";
import { type HelperRoutines, linkHelper } from "../../sound-manager/helper/helper.ts";
import type { InputManager } from "../../sound-manager/input/input-manager.ts";
import { installInput } from "../../sound-manager/input/install.ts";
import { bindInput, type InputRoutines } from "../../sound-manager/input/library.ts";
import type { SoundRoutines } from "../../sound-manager/manager/api.ts";
import { soundRoutines } from "../../sound-manager/manager/traps.ts";
import type { SoundManagerVersion } from "../../sound-manager/profiles.ts";
import { installSoundDriver, type SoundDriverRoutines } from "../../sound-manager/sound-driver/glue.ts";
import type { SquareWaveCount } from "../../sound-manager/sound-driver/tone-list.ts";
import { installSpeechManager } from "../../sound-manager/speech/install.ts";
import type { SpeechRoutines } from "../../sound-manager/speech/library.ts";
import type { SpeechOptions } from "../../sound-manager/speech/speech-manager.ts";
import type { Finding } from "../../sound-manager/validator/report.ts";
import { installExtensions } from "../system/extensions.ts";
import { type System, type SystemOptions, startSystem } from "../system/system.ts";
import { type BlockMemory, withBlocks } from "./block-memory.ts";
import { Faults } from "./faults.ts";
import { DEFAULT_RATE, type Heard, Listener } from "./heard.ts";
import { withLazyMembers } from "./lazy-members.ts";
import { readUnlessGuests, storedSound } from "./play/guest-formats.ts";
import type { StoredSound } from "./play/play-sound.ts";
import { type Played, Playing, type PlayOptions } from "./play/playing.ts";
import { openStream, type Sink } from "./streams.ts";
import { type Application, AttendedApplication } from "./user/application.ts";
import { beStrict } from "./validator/watch/watch-all.ts";

/** The machine that `boot` starts, and what is installed in it. */
export interface BootOptions extends SystemOptions, SpeechOptions {
  /** Of the line tap that `run` and `listen` give, in Hz. Default 48000. */
  readonly rate?: number;
  /** With `false`, nothing is collected for `run` to return, so a run of any length takes no memory. */
  readonly keep?: boolean;
  /** How the Sound Driver reads a square wave's count. Default `"halfPeriod"`; `"period"` is an octave higher. */
  readonly squareWaveCount?: SquareWaveCount;
  /** Watches 68k code as `validate` does. An error throws a `RuleError`; warnings go to `warnings`, or to this function. */
  readonly strict?: boolean | ((warning: Finding) => void);
  /** Gets what any code says to the debugger, unless `start` is given another. */
  readonly onDebugStr?: (text: string) => void;
}

/** How long `run` or `idle` lets time pass. */
export interface RunOptions {
  /** How long to run; with `until`, how long at most. Default 60 with `until`. */
  readonly seconds?: number;
  /** Ends the run early: a condition that is tested after every interrupt, or `"quiet"` for the end of all sound. */
  readonly until?: (() => boolean) | "quiet";
}

/** An application's files and screen, and where its words go. */
export interface StartOptions {
  /** The application's data fork. */
  readonly data?: Fork;
  /** The files of its folder, which may include itself. What it writes to them stays in memory. */
  readonly folder?: readonly FolderFile[];
  /** Bits for each pixel of the screen: 1, 2, 4 or 8. Default: the most that it has. */
  readonly depth?: number;
  /** Gets each line of text that it draws. */
  readonly onLine?: (line: string) => void;
  /** Gets the words of each alert and dialog that comes up. */
  readonly onAlert?: (text: string) => void;
  readonly onDebugStr?: (text: string) => void;
}

type Jack = Pick<InputJack, "connect" | "ended">;

const USUAL_LIMIT = 60;

/** Whether a run's time ran out before its `until`. A caller who set no limit may not think to ask, and is warned. */
export function gaveUp({ until, seconds }: RunOptions, cameTrue: boolean): boolean {
  if (!until || cameTrue) return false;
  const awaited = until === "quiet" ? "quiet" : "its condition";
  if (seconds === undefined)
    console.warn(`macsnd: run gave up waiting for ${awaited} after ${USUAL_LIMIT} s; seconds sets the limit`);
  return true;
}

/** A Macintosh that has started up. Time passes only in `run`, `idle` and `play`, and inside Toolbox calls. */
export class Mac {
  readonly model: ModelName;
  readonly soundManager: SoundManagerVersion;
  /** Guest memory as a debugger sees it: accesses take no time and do not disturb the chips. */
  readonly memory: BlockMemory;
  /** The Sound Manager, and the calls to sound and audio components. */
  declare readonly sound: SoundRoutines;
  /** The Sound Driver. */
  readonly soundDriver: SoundDriverRoutines;
  /** The Speech Manager. */
  declare readonly speech: SpeechRoutines;
  /** The Sound Input Manager. */
  declare readonly input: InputRoutines;
  /** The Asynchronous Sound Helper. */
  declare readonly helper: HelperRoutines;
  /** The Component Manager. */
  declare readonly components: ComponentManagerRoutines;
  /** The Memory, Resource, File, Device and task managers, and Gestalt. */
  declare readonly toolbox: ToolboxRoutines;
  /** Makes interrupts late, the processor busy, a heap full or the disk slow. */
  readonly faults: Faults;
  /** With `strict: true`, the first warning of each rule. */
  readonly warnings: Finding[] = [];
  /** A line for each component or synthesizer given in `with` that this machine will not use, with the reason. */
  readonly unused: readonly string[];
  /** Where sound goes in. Both the LC's own input and the input card hear the microphone; only the card has a line. */
  readonly microphone: Jack;
  readonly lineIn: Jack;
  /** The MIDI interface on each serial port. The MIDI synthesizers use the modem port. */
  readonly midi: Record<"modem" | "printer", Pick<MidiInterface, "play" | "listen" | "ended">>;
  /** @internal */
  readonly machine: Machine;
  /** @internal */
  readonly system: System & { readonly input: InputManager };

  private application: AttendedApplication | undefined;
  private readonly listener: Listener | undefined;
  private readonly streams = new Set<object>();
  private readonly driverBusy: () => boolean;
  private readonly rate: number;
  private readonly onDebugStr: BootOptions["onDebugStr"];
  private readonly extensions: readonly Resource[];

  constructor(options: BootOptions) {
    const { machine, system } = startSystem(options);
    const { guest, toolbox, components, soundManager } = system;
    this.machine = machine;
    const input = installInput(toolbox, soundManager.profile, soundManager.stream);
    this.system = { ...system, input };
    this.model = machine.model.name;
    this.soundManager = soundManager.profile.version;
    this.memory = withBlocks(machine.bus.debug);
    const soundDriver = installSoundDriver(
      toolbox,
      soundManager.stream,
      (start, end, listener) => machine.bus.watch({ start, end, writes: true }, ({ address }) => listener(address)),
      options.squareWaveCount,
    );
    this.soundDriver = soundDriver.routines;
    this.driverBusy = soundDriver.busy;
    // There are some four hundred routines, of which a test calls a few.
    withLazyMembers<Mac, Pick<Mac, "sound" | "speech" | "input" | "helper" | "components" | "toolbox">>(this, {
      sound: lazy(() => guest.bindAll(soundRoutines)),
      speech: installSpeechManager(toolbox, components, soundManager, options),
      input: lazy(() => bindInput(guest, input)),
      helper: linkHelper(toolbox, () => this.input),
      components: lazy(() => guest.bindAll(publicComponentRoutines)),
      toolbox: lazy(() => bindToolbox(toolbox)),
    });
    this.microphone = machine.microphone;
    this.lineIn = machine.lineIn;
    this.midi = machine.midi;
    this.faults = new Faults(toolbox, this.memory);
    const { strict, onDebugStr } = options;
    this.onDebugStr = toolbox.onDebugStr = onDebugStr;
    if (strict) beStrict(system, strict === true ? (warning) => this.warnings.push(warning) : strict);

    machine.taps.settle();
    this.rate = options.rate ?? DEFAULT_RATE;
    const listening = { rate: this.rate, soundManager: this.soundManager };
    this.listener = options.keep === false ? undefined : new Listener(machine, listening);

    this.extensions = (options.with ?? []).flat();
    this.unused = installExtensions(system, options.with ?? []);
  }

  /** Emulated seconds since power-on. */
  get seconds(): number {
    return this.machine.clock.now / TICKS_PER_SECOND;
  }

  /** Lets time pass, and returns all that was put out since the last run, during Toolbox calls too. */
  run(options: RunOptions): Heard {
    if (!this.listener) throw new InputError("a Mac booted with keep: false has nothing to return from run: use idle");
    return this.listener.take(gaveUp(options, this.idle(options)));
  }

  /** Lets time pass, leaving the output for the next `run`. Returns whether `until` came true. */
  idle({ until, seconds = until ? USUAL_LIMIT : Number.NaN }: RunOptions): boolean {
    const { loop, soundManager } = this.system;
    if (!(seconds >= 0 && seconds < Infinity))
      throw new InputError(`seconds must be a number from 0 up, not ${seconds}`);
    const limit = this.machine.clock.now + seconds * TICKS_PER_SECOND;
    const done = until === "quiet" ? (): boolean => !soundManager.busy && !this.driverBusy() : until;
    let outcome = loop.run(limit, done);
    if (outcome === "quit") outcome = loop.run(limit, done);
    // Samples wait in the taps until there are enough for a block.
    if (this.streams.size > 0) this.machine.taps.flush();
    this.application?.checkSteps();
    return outcome === "condition";
  }

  /** Plays a sound to its end as `macsnd play` does, converting what this machine could not have played. */
  play(sound: SoundInFile | Uint8Array, options: PlayOptions = {}): Played {
    const playing = this.startPlaying(sound, options);
    playing.step(Infinity);
    return playing.played;
  }

  /** The same in steps. Nothing happens before the first. */
  startPlaying(sound: SoundInFile | Uint8Array, options: PlayOptions = {}): Playing {
    if (sound instanceof Uint8Array) return this.playStored(storedSound(sound, this.extensions), options);
    const stored = sound.stored();
    return this.playStored({ ...stored, ...readUnlessGuests(stored.resource, () => stored, this.extensions) }, options);
  }

  /** @internal */
  playStored(sound: StoredSound, options: PlayOptions): Playing {
    const twin = (): Mac => new Mac({ model: this.model, soundManager: this.soundManager, keep: false });
    return new Playing(this, twin, sound, options);
  }

  /** Launches a 68k application, and returns at once. It runs while time passes in `run` and `idle`. */
  start(
    name: string,
    resources: readonly Resource[],
    { data, folder, depth, onLine, onAlert, onDebugStr }: StartOptions = {},
  ): Application {
    const { toolbox } = this.system;
    if (depth !== undefined && !toolbox.desktop.graphics.setDepth(depth)) {
      throw new InputError(`the screen of a ${this.machine.model.title} has no depth of ${depth} bits`);
    }
    const started = toolbox.processes.start(name, resources, { data, folder });
    this.application = new AttendedApplication(started, toolbox, this.machine.taps);
    toolbox.desktop.onAlert = onAlert;
    toolbox.console.onLine = onLine;
    toolbox.onDebugStr = onDebugStr ?? this.onDebugStr;
    return this.application;
  }

  /** Hands a tap's samples to `sink` in blocks, as they are made. Returns the function that delivers the last and stops. */
  listen(tap: "dac", sink: Sink<Uint8Array>): () => void;
  listen(tap: "line", sink: Sink<Int16Array>): () => void;
  listen(tap: "dac" | "line", sink: Sink<Uint8Array | Int16Array>): () => void;
  listen(tap: "dac" | "line", sink: Sink<Uint8Array> | Sink<Int16Array>): () => void {
    const stream = openStream(this.machine, tap, this.rate, sink);
    this.streams.add(stream);
    return (): void => {
      if (this.streams.delete(stream)) stream.close();
    };
  }

  /** Hands `listener` each event of the trace as it happens, buffer levels too. Returns the function that stops it. */
  watch(listener: (event: TraceEvent) => void): () => void {
    return this.machine.trace.listen(listener);
  }

  /** Puts bytes in a new relocatable block of the application heap. No time passes. */
  newHandle(bytes: Uint8Array): number {
    const { memory } = this.system.toolbox;
    return memory.untimed(() => memory.handleFrom(bytes, { high: true }));
  }

  /** Puts bytes, or that many zeros, in a new nonrelocatable block. No time passes. */
  newPtr(contents: Uint8Array | number): number {
    const { memory } = this.system.toolbox;
    return memory.untimed(() => memory.ptrFrom(typeof contents === "number" ? new Uint8Array(contents) : contents));
  }

  /** The guest address of a function, for a record's ProcPtr field: `mac.procPtr(SndDoubleBack, refill)`. */
  procPtr<S extends Signature>(signature: S, implementation: FunctionOf<S>): number {
    return this.system.guest.addressOf(signature, implementation as Implementation<S>);
  }
}
