import { concat, viewOf } from "../../emulator/media/bytes.ts";
import { i16, i32, osType, ptr } from "../../emulator/media/fields.ts";
import { globals } from "../../emulator/media/record.ts";
import { arg, out } from "../kernel/parameters.ts";
import { moving, pascalTraps } from "../kernel/signature.ts";
import type { Bodies } from "../kernel/traps.ts";
import type { Managers } from "../managers.ts";
import { resultOf, valueOrCode } from "../result-codes.ts";

const ScrapGlobals = globals({
  ScrapSize: [0x960, i32],
  ScrapHandle: [0x964, ptr],
  ScrapCount: [0x968, i16],
  ScrapState: [0x96a, i16],
});

const [noScrapErr, noTypeErr] = [-100, -102];
/** Each item has a type and a length, and is padded to an even size. */
const HEADER = 8;
const type = arg("theType", osType);

export const scrapRoutines = moving(
  pascalTraps({
    InfoScrap: [0xa9f9, [], ptr],
    UnloadScrap: [0xa9fa, [], i32],
    LoadScrap: [0xa9fb, [], i32],
    ZeroScrap: [0xa9fc, [], i32],
    GetScrap: [0xa9fd, [arg("hDest", ptr), type, out("offset", i32)], i32],
    PutScrap: [0xa9fe, [arg("length", i32), type, arg("source", ptr)], i32],
  }),
);

/** The desk scrap lies in the system heap, where it is in no application's way, and so need never go to disk. */
export function scrapTraps({ guest, memory }: Managers): Bodies<typeof scrapRoutines> {
  const scrap = ScrapGlobals.in(guest.bus);
  function store(bytes: Uint8Array): void {
    scrap.ScrapHandle ||= memory.newHandle(0, { system: true });
    memory.setContents(scrap.ScrapHandle, bytes);
    Object.assign(scrap, { ScrapSize: bytes.length, ScrapState: 1 });
  }
  return {
    InfoScrap: () => ScrapGlobals.addresses.ScrapSize,
    UnloadScrap: () => 0,
    LoadScrap: () => 0,
    ZeroScrap: () => {
      scrap.ScrapCount++;
      return resultOf(() => store(new Uint8Array(0)));
    },
    PutScrap: (length, theType, source) => {
      if (scrap.ScrapHandle === 0) return noScrapErr;
      const data = guest.readBlock(source & 0xffffff, Math.max(0, length));
      const header = new Uint8Array(HEADER);
      viewOf(header).setInt32(0, osType.encode(theType));
      viewOf(header).setInt32(4, data.length);
      return resultOf(() =>
        store(concat([memory.contentsOf(scrap.ScrapHandle), header, data, new Uint8Array(data.length & 1)])),
      );
    },
    GetScrap: (destination, theType, offset) =>
      valueOrCode(() => {
        const bytes = memory.contentsOf(scrap.ScrapHandle);
        for (let at = HEADER, length = 0; at <= bytes.length; at += HEADER + length + (length & 1)) {
          length = viewOf(bytes).getUint32(at - 4);
          if (osType.decode(viewOf(bytes).getInt32(at - HEADER)) !== theType) continue;
          offset.value = at;
          if (destination) memory.setContents(destination, bytes.subarray(at, at + length));
          return length;
        }
        return noTypeErr;
      }),
  };
}
