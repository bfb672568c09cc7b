import { bool, ptr } from "../../emulator/media/fields.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { arg, out } from "../kernel/parameters.ts";
import { byteSelector, moving, pascalTraps } from "../kernel/signature.ts";
import type { Bodies } from "../kernel/traps.ts";
import { describedItems } from "../menus/items.ts";
import type { MenuManager } from "../menus/menus.ts";

const PACK14 = 0xa830;
const [kHMHelpMenuID, hmHelpDisabled, hmNoBalloonUp] = [-16490, -850, -862];

export const helpRoutines = moving(
  pascalTraps({
    HMGetHelpMenuHandle: [PACK14, [out("mh", ptr)], osErr, byteSelector(0)],
    HMRemoveBalloon: [PACK14, [], osErr, byteSelector(2)],
    HMGetBalloons: [PACK14, [], bool, byteSelector(3)],
    HMSetBalloons: [PACK14, [arg("flag", bool)], osErr, byteSelector(4)],
    HMIsBalloon: [PACK14, [], bool, byteSelector(7)],
  }),
);

/** The Help menu, with balloons that stay off. */
export function helpTraps(menus: MenuManager): Bodies<typeof helpRoutines> {
  return {
    HMGetHelpMenuHandle: (menu) => {
      if (menus.withID(kHMHelpMenuID) === 0) {
        const { bar, hierarchical } = menus.list();
        const help = menus.create(kHMHelpMenuID, "Help", describedItems("About Balloon Help(;-(;Show Balloons(;-("));
        menus.setList({ bar: [...bar, help], hierarchical });
      }
      menu.value = menus.withID(kHMHelpMenuID);
      return OSErr.noErr;
    },
    HMRemoveBalloon: () => hmNoBalloonUp,
    HMGetBalloons: () => false,
    HMSetBalloons: (on) => (on ? hmHelpDisabled : OSErr.noErr),
    HMIsBalloon: () => false,
  };
}
