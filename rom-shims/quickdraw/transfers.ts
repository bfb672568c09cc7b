import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { moving, pascalTraps } from "../kernel/signature.ts";
import { hv, pointer, rectangle, word } from "./arguments.ts";
import { customized, type MayWait } from "./bottlenecks.ts";
import { COPYING, MASKING, type Ports, UNPACKING } from "./ports.ts";
import { GrafPort, Rect, type Rectangle } from "./records.ts";
import { colorTraps } from "./screen.ts";

const [from, to] = [pointer("srcBits"), pointer("dstBits")];
const masked = [from, pointer("maskBits"), to, pointer("srcRect"), pointer("maskRect"), rectangle("dstRect")] as const;
const transfer = [word("mode"), pointer("maskRgn")] as const;
const flood = [from, to, word("srcRow"), word("dstRow"), word("height"), word("words")] as const;
const colorFlood = [from, to, pointer("srcRect"), rectangle("dstRect")] as const;
const match = [pointer("matchProc"), pointer("matchData")] as const;

const transfers = moving(
  pascalTraps({
    CopyBits: [0xa8ec, [from, to, pointer("srcRect"), pointer("dstRect"), ...transfer]],
    CopyMask: [0xa817, masked],
    CalcMask: [0xa838, flood],
    SeedFill: [0xa839, [...flood, ...hv]],
  }),
);
const colorTransfers = moving(
  pascalTraps({
    CalcCMask: [0xaa4f, [...colorFlood, pointer("seedRGB"), ...match]],
    SeedCFill: [0xaa50, [...colorFlood, ...hv, ...match]],
    CopyDeepMask: [0xaa51, [...masked, ...transfer]],
  }),
);

/** The calls that copy or flood a bit map. They only take their time. */
export function installTransferTraps(guest: Guest, ports: () => Ports): void {
  const { traps, bus } = guest;
  const charge = (bits: number, area: Rectangle, passes: number): void =>
    ports().chargeIn(ports().pixelsAt(bits), area, passes);
  const flooding = (_from: number, _to: number, _a: number, _b: number, height: number, words: number): void =>
    guest.owe(costs.drawByte, Math.max(0, 2 * words * height * UNPACKING));

  traps.installUnseen(transfers, () => ({
    CopyBits(source, target, srcRect, dstRect, mode, maskRgn): MayWait {
      const inPort = target === ports().current.address + GrafPort.offsets.portBits;
      const own = inPort ? customized(guest, ports(), "StdBits", source, srcRect, dstRect, mode, maskRgn) : undefined;
      return own ?? charge(target, Rect.copy(bus, dstRect), maskRgn === 0 ? COPYING : MASKING);
    },
    CopyMask: (_source, _mask, target, _a, _b, area) => charge(target, area, MASKING),
    CalcMask: flooding,
    SeedFill: flooding,
  }));
  colorTraps(guest).installUnseen(colorTransfers, () => ({
    CalcCMask: (_source, target, _srcRect, area) => charge(target, area, UNPACKING),
    SeedCFill: (_source, target, _srcRect, area) => charge(target, area, UNPACKING),
    CopyDeepMask: (_source, _mask, target, _a, _b, area) => charge(target, area, MASKING),
  }));
}
