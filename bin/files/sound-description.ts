import type { FoundSound } from "../../roms-free/host/entries/media.ts";

/** A sound as `list`, `extract` and `convert` give it in JSON. */
export interface SoundDescription {
  readonly id: number | null;
  readonly name: string | null;
  readonly kind: "sampled" | "sequence";
  readonly codec: string | null;
  /** Null when compressed. */
  readonly bits: number | null;
  readonly rate: number | null;
  readonly channels: number | null;
  readonly frames: number | null;
  readonly loop: { readonly start: number; readonly end: number } | null;
  readonly baseNote: number | null;
  /** The file that holds it, with the way through any containers. */
  readonly source: string;
  readonly warnings: readonly string[];
}

export function describeSound({ id, name, file, sampled, warnings }: FoundSound): SoundDescription {
  return {
    id,
    name,
    kind: sampled ? "sampled" : "sequence",
    codec: sampled?.codec.format.trimEnd() ?? null,
    bits: sampled && !sampled.codec.compressed ? sampled.codec.sampleSize : null,
    rate: sampled?.rate ?? null,
    channels: sampled?.channels ?? null,
    frames: sampled?.frames ?? null,
    loop: sampled?.loop ?? null,
    baseNote: sampled?.baseNote ?? null,
    source: file.path,
    warnings,
  };
}
