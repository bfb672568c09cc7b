// The Script Manager of a system with the Roman script alone.

import { i16, i32, ptr, str255 } from "../../emulator/media/fields.ts";
import { geneva } from "../fonts/font-manager.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, inOut } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";
import { CHARACTER_WIDTH } from "../quickdraw/text-screen.ts";
import { installPackage } from "../utilities/packages.ts";

const [script, verb] = [arg("script", i16), arg("verb", i16)];
const scriptRoutines = {
  FontScript: pascal("FontScript", [], i16, { selector: 0x82000000 }),
  IntlScript: pascal("IntlScript", [], i16, { selector: 0x82000002 }),
  KeyScript: pascal("KeyScript", [script], undefined, { selector: 0x80020004 }),
  Font2Script: pascal("Font2Script", [arg("fontNumber", i16)], i16, { selector: 0x82020006 }),
  GetEnvirons: pascal("GetEnvirons", [verb], i32, { selector: 0x84020008 }),
  GetScript: pascal("GetScript", [script, verb], i32, { selector: 0x8404000c }),
  TruncString: pascal("TruncString", [arg("width", i16), inOut("theString", str255), arg("truncWhere", i16)], i16, {
    selector: 0x8208ffe0,
  }),
  CharByte: pascal("CharByte", [arg("textBuf", ptr), arg("textOffset", i16)], i16, { selector: 0x82060010 }),
};

const smRoman = 0;
const smSingleByte = 0;
const [smNotTruncated, smTruncated, smTruncErr, smTruncMiddle] = [0, 1, -1, 0x4000];
const [smVersion, smEnabled] = [0, 4];
const [smScriptEnabled, smScriptAppFond, smScriptSysFondSize, smScriptAppFondSize] = [4, 14, 78, 80];

/** Every other variable is 0. */
type Variables = Record<number, number | undefined>;
const ENVIRONMENT: Variables = { [smVersion]: 0x0200, [smEnabled]: 1 };
const ROMAN: Variables = {
  [smScriptEnabled]: 0xff,
  [smScriptAppFond]: geneva,
  [smScriptSysFondSize]: 12,
  [smScriptAppFondSize]: (geneva << 16) | 12,
};

export function installScriptManager(guest: Guest): void {
  installPackage(guest, { name: "ScriptUtil", trap: 0xa8b5, size: 4 }, scriptRoutines, {
    FontScript: () => smRoman,
    IntlScript: () => smRoman,
    // There is no other script to switch the keyboard to.
    KeyScript: () => {},
    Font2Script: () => smRoman,
    GetEnvirons: (which) => ENVIRONMENT[which] ?? 0,
    GetScript: (code, which) => (code <= smRoman ? (ROMAN[which] ?? 0) : 0),
    TruncString: (width, string, where) => {
      const { value } = string;
      const kept = Math.floor(width / CHARACTER_WIDTH) - 1;
      if (value.length <= kept + 1) return smNotTruncated;
      if (kept < 0) return smTruncErr;
      const tail = where === smTruncMiddle ? kept >> 1 : 0;
      string.value = `${value.slice(0, kept - tail)}…${value.slice(value.length - tail)}`;
      return smTruncated;
    },
    CharByte: () => smSingleByte,
  });
}
