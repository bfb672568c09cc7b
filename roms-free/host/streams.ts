import { InputError } from "../../emulator/errors.ts";
import type { Machine } from "../../emulator/machine.ts";
import type { Recording } from "./heard.ts";

/** Takes interleaved samples, which are its own to keep. The format is the same in every call. */
export type Sink<Samples> = (samples: Samples, format: Omit<Recording, "samples">) => void;

/** Attaches a tap whose blocks are the sink's to keep. `rate` is the line tap's. */
export function openStream(
  { taps, model }: Machine,
  tap: "dac" | "line",
  rate: number,
  sink: Sink<Uint8Array> | Sink<Int16Array>,
): { close(): void } {
  if (tap !== "dac" && tap !== "line") throw new InputError(`there is no tap "${tap}": choose dac or line`);
  const deliver = sink as Sink<Uint8Array | Int16Array>;
  const line = { rate, channels: model.channels };
  return tap === "dac"
    ? taps.dac((samples, format) => deliver(samples.slice(), format))
    : taps.line(rate, (samples) => deliver(samples.slice(), line));
}
