import { i16, u8 } from "../../emulator/media/fields.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, inOut, out } from "../kernel/parameters.ts";
import { type ExactArguments, moving, pascalTraps, type ResultOf } from "../kernel/signature.ts";
import { trapTableEntry } from "../kernel/trap-directory.ts";
import type { Waiting } from "../kernel/waiting.ts";
import { pointer, pt, word } from "./arguments.ts";
import type { Ports } from "./ports.ts";
import { FontInfo, Point, point } from "./records.ts";

const verb = arg("verb", u8);
const r = pointer("r");
const span = [word("byteCount"), pointer("textBuf")] as const;
const data = [pointer("dataPtr"), word("byteCount")] as const;

/** In the order of a QDProcs record. */
export const bottlenecks = moving(
  pascalTraps({
    StdText: [0xa882, [...span, arg("numer", point), arg("denom", point)]],
    StdLine: [0xa890, [pt]],
    StdRect: [0xa8a0, [verb, r]],
    StdRRect: [0xa8af, [verb, r, word("ovalWidth"), word("ovalHeight")]],
    StdOval: [0xa8b6, [verb, r]],
    StdArc: [0xa8bd, [verb, r, word("startAngle"), word("arcAngle")]],
    StdPoly: [0xa8c5, [verb, pointer("poly")]],
    StdRgn: [0xa8d1, [verb, pointer("rgn")]],
    StdBits: [0xa8eb, [pointer("srcBits"), pointer("srcRect"), pointer("dstRect"), word("mode"), pointer("maskRgn")]],
    StdComment: [0xa8f1, [word("kind"), word("dataSize"), pointer("dataHandle")]],
    StdTxMeas: [0xa8ed, [...span, inOut("numer", Point), inOut("denom", Point), out("info", FontInfo)], i16],
    StdGetPic: [0xa8ee, data],
    StdPutPic: [0xa8f0, data],
  }),
);
type Bottlenecks = typeof bottlenecks;

// biome-ignore lint/suspicious/noConfusingVoidType: a procedure that waits only for a bottleneck of the guest
export type MayWait = Waiting | void;

const NAMES = Object.keys(bottlenecks);

export function setStdProcs({ bus }: Guest, procs: number): void {
  for (const [index, { trap = 0 }] of Object.values(bottlenecks).entries()) {
    bus.write32(procs + 4 * index, bus.read32(trapTableEntry(trap)));
  }
}

/** A call of the current port's own bottleneck, or undefined if it has no `grafProcs`. */
export function customized<Name extends keyof Bottlenecks>(
  guest: Guest,
  ports: Ports,
  name: Name,
  ...parameters: ExactArguments<Bottlenecks[Name]>
): Waiting<ResultOf<Bottlenecks[Name]>> | undefined {
  const { grafProcs } = ports.current;
  if (grafProcs === 0) return undefined;
  return guest.calling(bottlenecks[name], guest.bus.read32(grafProcs + 4 * NAMES.indexOf(name)), ...parameters);
}
