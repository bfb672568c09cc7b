// What the page, the emulator's worker and the audio thread say to each other.
import type { BootOptions, Validation } from "../index.ts";

export const RATE = 48_000;
export const FULL_SCALE = 32_768;

export type Setup = Required<Pick<BootOptions, "model" | "soundManager" | "volume">>;

/** A sound by its place in a file, or without one among the built-in sounds. */
export interface SoundRef {
  readonly file: File | undefined;
  readonly index: number;
  readonly id: number | null;
  readonly name: string | null;
}

/** The test kit's faults, with values that every model can be heard to suffer from. */
export const FAULTS = {
  maskInterrupts: { seconds: 0.12 },
  delayInterrupts: { seconds: 0.03, count: 10 },
  busyProcessor: { load: 0.97 },
  fillHeap: { leave: 1024 },
  slowDisk: { bytesPerSecond: 15_000 },
} as const;
export type FaultChoice = keyof typeof FAULTS;

/** Seconds into a sound at which a fault begins. The heap has to be full before it starts. */
export const faultTime = (fault: FaultChoice): number => (fault === "fillHeap" ? 0 : 0.1);

export type InstrumentChoice = "square" | "wave" | "sampled";

export type Job =
  | { readonly kind: "greet" }
  | { readonly kind: "list"; readonly file: File }
  | { readonly kind: "validate"; readonly file: File; readonly as?: Validation["subjects"][number]["kind"] }
  | { readonly kind: "play"; readonly setup: Setup; readonly sound: SoundRef; readonly fault?: FaultChoice }
  | { readonly kind: "say"; readonly setup: Setup; readonly text: string }
  | { readonly kind: "keys"; readonly setup: Setup; readonly instrument: InstrumentChoice; readonly sound: SoundRef }
  | { readonly kind: "record"; readonly samples: Float32Array };

/** What can be done to a machine that is playing live. */
export type Gesture = { readonly down: number } | { readonly up: number } | { readonly fault: FaultChoice };

export interface Results {
  greet: {
    models: { name: Setup["model"]; title: string; soundManager: string; soundManagers: readonly string[] }[];
    sounds: SoundRef[];
  };
  /** A file with code in it need have no sounds. */
  list: { sounds: SoundRef[]; hasCode: boolean };
  validate: Validation;
  play: null;
  say: null;
  keys: null;
  record: Uint8Array;
}

/** Something that happened, `time` seconds into a take. */
export type TimelineMark = { readonly time: number } & (
  | { readonly lane: "interrupt" | "command" | "glitch"; readonly name: string }
  | { readonly lane: "level"; readonly value: number; readonly capacity: number }
  | { readonly lane: "register"; readonly name: string; readonly value: number }
);

export interface SoundBlock {
  readonly samples: Int16Array;
  readonly channels: number;
}

export type Report =
  | ({ readonly kind: "heard"; readonly marks: TimelineMark[]; readonly share: number | undefined } & SoundBlock)
  | { readonly kind: "note"; readonly text: string }
  | { readonly kind: "done"; readonly result: unknown }
  | { readonly kind: "failed"; readonly message: string };

/** To the audio thread. `feed` and `replay` drop whatever it was playing. */
export type AudioOrder =
  | { readonly feed: MessagePort | null; readonly live: boolean }
  | { readonly replay: SoundBlock }
  | { readonly capture: boolean };

/** From the audio thread: frames played of the present take, and the times that live sound ran dry. */
export type AudioNews =
  | { readonly played: number; readonly playing: boolean; readonly dropouts: number }
  | { readonly captured: Float32Array };
