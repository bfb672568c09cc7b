import { EventManager } from "./events/events.ts";
import type { Managers } from "./managers.ts";
import { installMenuTraps } from "./menus/menus.ts";
import { installGeometryTraps } from "./quickdraw/geometry.ts";
import { Ports } from "./quickdraw/ports.ts";
import { installPortTraps, installTextTraps } from "./quickdraw/quickdraw.ts";
import { drawingResourceRoutines } from "./quickdraw/routines.ts";
import { WindowManager } from "./windows/windows.ts";

/** These would wait for ever, so they fail at once. */
const NEEDING_A_USER = {
  Alert: 0xa985,
  StopAlert: 0xa986,
  NoteAlert: 0xa987,
  CautionAlert: 0xa988,
  GetNewDialog: 0xa97c,
  NewDialog: 0xa97d,
  ModalDialog: 0xa991,
  "Standard File": 0xa9ea,
};

/** All that a console program asks of the screen, the mouse and the keyboard. */
export class Desktop {
  readonly events: EventManager;
  private readonly ports: Ports;
  private readonly windows: WindowManager;

  constructor(private readonly toolbox: Managers) {
    const { guest, memory, resources } = toolbox;
    this.ports = new Ports(guest, memory);
    this.events = new EventManager(toolbox);
    this.windows = new WindowManager(toolbox, this.ports, this.events);
    installGeometryTraps(guest);
    installPortTraps(guest, memory, this.ports);
    installTextTraps(guest, this.ports, toolbox.console);
    installMenuTraps(toolbox);
    guest.traps.installAll(drawingResourceRoutines, {
      GetPattern: (id) => resources.get("PAT ", id),
      GetCursor: (id) => resources.get("CURS", id),
      GetIcon: (id) => resources.get("ICON", id),
      GetPicture: (id) => resources.get("PICT", id),
    });
    for (const [name, trap] of Object.entries(NEEDING_A_USER)) {
      guest.traps.withhold({ name, trap }, "needs a screen and a user");
    }
  }

  /** Makes ready for the next application. */
  reset(): void {
    this.toolbox.console.forget(this.ports.screenPort);
    this.windows.reset();
    this.events.reset();
    this.ports.reset();
  }
}
