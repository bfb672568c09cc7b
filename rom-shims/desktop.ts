import { EventManager } from "./events/events.ts";
import { Graphics } from "./graphics.ts";
import type { Managers } from "./managers.ts";
import { installMenuTraps } from "./menus/menus.ts";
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
};

/** All that a console program asks of the screen, the mouse and the keyboard. */
export class Desktop {
  readonly events: EventManager;
  private readonly graphics: Graphics;
  private readonly windows: WindowManager;

  constructor(toolbox: Managers) {
    const { guest } = toolbox;
    this.graphics = new Graphics(toolbox);
    this.events = new EventManager(toolbox);
    this.windows = new WindowManager(toolbox, this.graphics, this.events);
    installMenuTraps(toolbox);
    for (const [name, trap] of Object.entries(NEEDING_A_USER)) {
      guest.traps.withhold({ name, trap }, "needs a screen and a user");
    }
  }

  /** Makes ready for the next application. */
  reset(): void {
    this.windows.reset();
    this.events.reset();
    this.graphics.reset();
  }
}
