import { ByteWriter, concat, memoryOf, roundUp } from "../../emulator/media/bytes.ts";
import { i16, i32, osType, ptr, u32 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import { arg, out } from "../kernel/parameters.ts";
import { moving, pascalTraps } from "../kernel/signature.ts";
import type { Bodies } from "../kernel/traps.ts";
import type { Managers } from "../managers.ts";
import { stripAddress } from "../memory/zone.ts";
import { resultOf, valueOrCode } from "../result-codes.ts";

const ScrapGlobals = globals({
  ScrapSize: [0x960, i32],
  ScrapHandle: [0x964, ptr],
  ScrapCount: [0x968, i16],
  ScrapState: [0x96a, i16],
});

const [noScrapErr, noTypeErr] = [-100, -102];
/** The data follow, padded to an even size. */
const ScrapItem = record({ type: osType, length: u32 });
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
      const data = guest.readBlock(stripAddress(source), Math.max(0, length));
      const item = new ByteWriter().u32(osType.encode(theType)).u32(data.length).bytes(data).align(2).finish();
      return resultOf(() => store(concat([memory.contentsOf(scrap.ScrapHandle), item])));
    },
    GetScrap: (destination, theType, offset) =>
      valueOrCode(() => {
        const bytes = memory.contentsOf(scrap.ScrapHandle);
        for (let at = 0; at + ScrapItem.size <= bytes.length; ) {
          const item = ScrapItem.copy(memoryOf(bytes), at);
          const start = at + ScrapItem.size;
          at = start + roundUp(item.length, 2);
          if (item.type !== theType) continue;
          offset.value = start;
          if (destination) memory.setContents(destination, bytes.subarray(start, start + item.length));
          return item.length;
        }
        return noTypeErr;
      }),
  };
}
