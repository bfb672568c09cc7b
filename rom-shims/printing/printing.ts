import { bool, i16, ptr } from "../../emulator/media/fields.ts";
import { globals } from "../../emulator/media/record.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr } from "../kernel/os-errors.ts";
import { arg } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";
import { installPackage } from "../utilities/packages.ts";

const PrintGlobals = globals({ PrintErr: [0x944, i16] });
const hPrint = [arg("hPrint", ptr)] as const;

const routines = {
  PrOpen: pascal("PrOpen", [], undefined, { selector: 0xc8000000 }),
  PrClose: pascal("PrClose", [], undefined, { selector: 0xd0000000 }),
  PrError: pascal("PrError", [], i16, { selector: 0xba000000 }),
  PrSetError: pascal("PrSetError", [arg("iErr", i16)], undefined, { selector: 0xc0000200 }),
  PrintDefault: pascal("PrintDefault", hPrint, undefined, { selector: 0x20040480 }),
  PrValidate: pascal("PrValidate", hPrint, bool, { selector: 0x52040498 }),
  PrStlDialog: pascal("PrStlDialog", hPrint, bool, { selector: 0x2a040484 }),
  PrJobDialog: pascal("PrJobDialog", hPrint, bool, { selector: 0x32040488 }),
};

/** The Printing Manager of a Macintosh with no printer driver, which many programs open as they start. */
export function installPrinting(guest: Guest): void {
  const state = PrintGlobals.in(guest.bus);
  const set = (code: number): void => {
    state.PrintErr = code;
  };
  const fail = (): false => {
    set(OSErr.fnfErr);
    return false;
  };
  installPackage(guest, { name: "PrGlue", trap: 0xa8fd, size: 4 }, routines, {
    PrOpen: fail,
    PrClose: () => set(OSErr.noErr),
    PrError: () => state.PrintErr,
    PrSetError: set,
    PrintDefault: fail,
    PrValidate: fail,
    PrStlDialog: fail,
    PrJobDialog: fail,
  });
}
