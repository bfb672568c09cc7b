import { bool, i16, i32, ptr, str255 } from "../../emulator/media/fields.ts";
import { encodeMacRoman } from "../../emulator/media/mac-roman.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, inOut, out, ref, text } from "../kernel/parameters.ts";
import { type Implementation, inRegisters, pascal } from "../kernel/signature.ts";
import { installPackage } from "../utilities/packages.ts";
import { DecForm, Decimal, formatDecimal, scanDecimal } from "./decimal.ts";

const PACK7 = 0xa9ee;

/** NumToString and StringToNum as a script calls them: the string is at A0 and the number in D0. */
export const Pack7 = pascal("Pack7", [arg("selector", i16)], undefined, { trap: PACK7 });

const scanning = [inOut("index", i16), out("d", Decimal), out("validPrefix", bool)] as const;
const routines = {
  NumToString: inRegisters(
    "NumToString",
    [arg("n", i32), arg("s", ptr)],
    undefined,
    { n: "d0", s: "a0" },
    { selector: 0 },
  ),
  StringToNum: inRegisters("StringToNum", [arg("s", text)], i32, { s: "a0" }, { selector: 1 }),
  PStr2Dec: pascal("PStr2Dec", [arg("s", text), ...scanning], undefined, { selector: 2 }),
  Dec2Str: pascal("Dec2Str", [arg("f", ref(DecForm)), arg("d", ref(Decimal)), out("s", str255)], undefined, {
    selector: 3,
  }),
  CStr2Dec: pascal("CStr2Dec", [arg("s", ptr), ...scanning], undefined, { selector: 4 }),
};

export function installBinaryDecimalPackage(guest: Guest): void {
  const { bus } = guest;
  const scan: Implementation<typeof routines.PStr2Dec> = (rest, index, d, valid) => {
    const { decimal, length, validPrefix } = scanDecimal(rest);
    index.value += length;
    d.value = decimal;
    valid.value = validPrefix;
  };
  installPackage(guest, { name: "Pack7", trap: PACK7 }, routines, {
    NumToString: (n, s) => str255.write(bus, s, String(n)),
    StringToNum(s): number {
      // As in the ROM, any character counts as the digit in its low four bits.
      const magnitude = encodeMacRoman(s.replace(/^[+-]/, "")).reduce((sum, digit) => (10 * sum + (digit & 15)) | 0, 0);
      return s.startsWith("-") ? -magnitude : magnitude;
    },
    PStr2Dec: (s, index, d, valid) => scan(s.slice(index.value - 1), index, d, valid),
    Dec2Str(f, d, s): void {
      s.value = formatDecimal(d, f);
    },
    CStr2Dec(s, index, d, valid): void {
      let rest = "";
      for (let at = s + index.value; rest.length < 255 && bus.read8(at) !== 0; at++) {
        rest += String.fromCharCode(bus.read8(at));
      }
      scan(rest, index, d, valid);
    },
  });
}
