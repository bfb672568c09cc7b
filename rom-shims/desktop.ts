import { ControlManager } from "./controls/controls.ts";
import { controlRoutines, unseenControls } from "./controls/routines.ts";
import { controlTraps } from "./controls/traps.ts";
import { DialogEvents } from "./dialogs/dialog-events.ts";
import { DialogManager, type DialogParts } from "./dialogs/dialogs.ts";
import { dialogRoutines, unseenDialogs } from "./dialogs/routines.ts";
import { dialogTraps } from "./dialogs/traps.ts";
import { EventManager } from "./events/events.ts";
import { releaseAll } from "./events/queue.ts";
import { eventRoutines } from "./events/routines.ts";
import { eventTraps } from "./events/traps.ts";
import { Graphics } from "./graphics.ts";
import { helpRoutines, helpTraps } from "./help/help.ts";
import { lazy } from "./kernel/lazy.ts";
import { OSErr } from "./kernel/os-errors.ts";
import { listRoutines } from "./lists/routines.ts";
import { listTraps } from "./lists/traps.ts";
import type { Managers } from "./managers.ts";
import { MenuManager } from "./menus/menus.ts";
import { menuRoutines, unseenMenus } from "./menus/routines.ts";
import { menuTraps } from "./menus/traps.ts";
import { NotificationManager, notificationRoutines } from "./notification/notification.ts";
import { installPrinting } from "./printing/printing.ts";
import { colorTraps } from "./quickdraw/screen.ts";
import { scrapRoutines, scrapTraps } from "./scrap/scrap.ts";
import { styleRoutines, textEditRoutines, unseenTextEdit } from "./text-edit/routines.ts";
import { TextEdit } from "./text-edit/text-edit.ts";
import { textEditTraps } from "./text-edit/traps.ts";
import { installPackage } from "./utilities/packages.ts";
import { MENU_BAR_HEIGHT, WindowGlobals } from "./windows/records.ts";
import { colorWindowRoutines, unseenColorWindows, unseenWindows, windowRoutines } from "./windows/routines.ts";
import { windowTraps } from "./windows/traps.ts";
import { WindowManager } from "./windows/windows.ts";

export interface UserInterface extends DialogParts {
  readonly events: EventManager;
  readonly menus: MenuManager;
  readonly notifications: NotificationManager;
  readonly dialogs: DialogManager;
  readonly dialogEvents: DialogEvents;
}

/** Whoever works the mouse and the keyboard. */
export interface User {
  /** There is more to come. */
  readonly busy: boolean;
  tick(): void;
  /** The index of the file to open, or -1 to cancel. `byType` is false if the program would take any file. */
  chooseFile(names: readonly string[], byType: boolean): number;
  /** The name to save under, or undefined to cancel. */
  nameFile(suggested: string): string | undefined;
}

/** The screen, the mouse and the keyboard, and the managers that stand on them. */
export class Desktop {
  readonly graphics: Graphics;
  /** Made at first use, since most machines run no application. */
  readonly ui: () => UserInterface = lazy(() => this.toolbox.memory.untimed(() => this.start()));
  user: User | undefined;
  /** Gets the words of each alert and dialog that comes up. */
  onAlert: ((text: string) => void) | undefined;
  private started = false;

  constructor(private readonly toolbox: Managers) {
    const { traps, bus } = toolbox.guest;
    const { ui } = this;
    const graphics = new Graphics(toolbox);
    this.graphics = graphics;
    releaseAll(bus);
    WindowGlobals.in(bus).MBarHeight = MENU_BAR_HEIGHT;
    toolbox.vbl.onTick.push(() => this.user?.tick());

    const ofWindows = lazy(() => windowTraps(toolbox, graphics, ui().events, ui().windows, ui().controls));
    const ofTextEdit = lazy(() => textEditTraps(toolbox, graphics, ui().events, ui().textEdit));
    traps.installTable(eventRoutines, () => eventTraps(toolbox, graphics, ui().events));
    traps.installTable(windowRoutines, ofWindows);
    traps.installTable(menuRoutines, () => menuTraps(toolbox, ui().events, ui().menus));
    traps.installTable(controlRoutines, () => controlTraps(toolbox, ui().events, ui().controls));
    traps.installTable(textEditRoutines, ofTextEdit);
    traps.installTable(dialogRoutines, () => dialogTraps(toolbox, ui(), ui().dialogs, ui().dialogEvents));
    traps.installTable(notificationRoutines, () => ui().notifications.traps);
    traps.installTable(scrapRoutines, () => scrapTraps(toolbox));
    traps.installTable(helpRoutines, () => helpTraps(ui().menus));
    installPackage(
      toolbox.guest,
      { name: "the List Manager", trap: 0xa9e7 },
      listRoutines,
      lazy(() => listTraps(toolbox, ui().events, ui().controls)),
    );
    installPackage(toolbox.guest, { name: "TEDispatch", trap: 0xa83d }, styleRoutines, ofTextEdit);
    installPrinting(toolbox.guest);
    for (const table of [unseenWindows, unseenMenus, unseenControls, unseenTextEdit]) traps.installUnseen(table);
    traps.installUnseen(unseenDialogs, () => ({ SetDialogTracksCursor: () => OSErr.noErr }));
    colorTraps(toolbox.guest).installTable(colorWindowRoutines, ofWindows);
    colorTraps(toolbox.guest).installUnseen(unseenColorWindows);
  }

  get waitingForUser(): boolean {
    return this.started && this.ui().events.waitingForUser;
  }

  /** Makes ready for the next application. */
  reset(): void {
    if (this.started) {
      const { events, windows, menus, dialogEvents, notifications } = this.ui();
      for (const manager of [events, windows, menus, dialogEvents, notifications]) manager.reset();
    }
    this.graphics.reset();
  }

  private start(): UserInterface {
    const { toolbox, graphics } = this;
    const notifications = new NotificationManager(toolbox, (text) => this.onAlert?.(text));
    const events = new EventManager(toolbox, () => notifications.notify());
    const windows = new WindowManager(toolbox, graphics, events);
    const menus = new MenuManager(toolbox);
    const parts: DialogParts = {
      graphics,
      windows,
      controls: new ControlManager(toolbox, events, windows, menus),
      textEdit: new TextEdit(toolbox, graphics),
      onAlert: (text) => this.onAlert?.(text),
    };
    const dialogs = new DialogManager(toolbox, parts);
    const dialogEvents = new DialogEvents(toolbox, parts, events, dialogs);
    this.started = true;
    return { ...parts, events, menus, dialogs, dialogEvents, notifications };
  }
}
