// SndRecord and SndRecordToFile. The dialog's buttons are pressed by a script, or by an application's user.

import { TICKS_PER_SECOND } from "../../devices/time.ts";
import type { View } from "../../emulator/media/record.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { sleep, type Waiting, waitFor } from "../../rom-shims/kernel/waiting.ts";
import { isSurvivable } from "../../rom-shims/result-codes.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { SCStatus } from "../records.ts";
import { enhancedRoutines, originalRoutines } from "../routines.ts";
import { siWritePermission } from "./constants.ts";
import { DialogBox, type DialogButton } from "./dialog-box.ts";
import type { InputManager } from "./input-manager.ts";
import type { Medium } from "./media.ts";
import { SPB } from "./records.ts";
import type { Writer } from "./writer.ts";

/** A button to press, or seconds for which to press none. */
export type DialogStep = DialogButton | number;

/** What the dialog would show. */
export interface DialogDisplay {
  readonly state: "stopped" | "recording" | "paused" | "playing";
  readonly seconds: number;
  /** 0 to 255. */
  readonly level: number;
}

/** A script that runs out without Save has pressed Cancel. A function may look at the dialog between its steps. */
export type DialogScript = Iterable<DialogStep> | ((look: () => DialogDisplay) => Iterable<DialogStep>);

const DEFAULT_SCRIPT: DialogScript = ["record", 3, "save"];
/** For a device that records only synchronously, the seconds between looks at the buttons. */
const STRETCH = 0.25;

/** The steps of a dialog that is left to the user. */
function* forEver(): Generator<undefined> {
  for (;;) yield;
}

class RecordDialog {
  private paused = false;
  /** A device that records only synchronously does so while the script waits. These are its state and its bytes. */
  private armed = false;
  private kept = 0;
  /** The channel on which the recording is being played back. */
  private channel = 0;

  constructor(
    private readonly guest: Guest,
    private readonly box: DialogBox,
    private readonly writer: Writer,
    private readonly medium: Medium,
    private readonly spb: View<typeof SPB>,
  ) {}

  private get recording(): boolean {
    return this.armed || this.writer.background !== undefined;
  }

  private get length(): number {
    return this.kept + (this.writer.background?.recorded ?? this.spb.count);
  }

  /** Without a script, it is the user who presses the buttons. */
  *run(script: DialogScript | undefined): Waiting {
    const steps = typeof script === "function" ? script(() => this.look()) : (script ?? forEver());
    try {
      for (const step of steps) {
        const button = yield* this.take(step);
        if (button === "cancel") break;
        if (button === "save") {
          yield* this.seal();
          this.medium.save(this.length);
          return;
        }
        if (button) yield* waitFor(this[button]());
      }
      throw new ToolboxError(OSErr.userCanceledErr);
    } catch (error) {
      // While the SPB is still on the stack.
      if (isSurvivable(error)) yield* this.stop();
      throw error;
    }
  }

  private take(step: DialogStep | undefined): Waiting<DialogButton | undefined> {
    if (step === undefined) return this.attend();
    return typeof step === "number" ? this.wait(step) : this.box.press(step);
  }

  private *attend(): Waiting<DialogButton | undefined> {
    const pressed = this.armed && !this.paused ? yield* this.wait(STRETCH) : undefined;
    return pressed ?? (yield* this.box.next(1));
  }

  /** A filter may press a button meanwhile, which ends the wait. */
  private *wait(seconds: number): Waiting<DialogButton | undefined> {
    const { guest, spb } = this;
    const end = guest.now + Math.round(seconds * TICKS_PER_SECOND);
    if (this.armed && !this.paused) {
      const limit = this.writer.device.dataRate().bytesIn(1000 * seconds);
      this.kept += spb.count;
      check(yield* this.medium.record(spb, this.kept, limit));
      this.armed = spb.count === limit;
    }
    while (this.box.filter !== 0 && guest.now < end) {
      const pressed = yield* this.box.next(1);
      if (pressed) return pressed;
    }
    yield sleep(end);
    return undefined;
  }

  /** Goes on after a pause; otherwise starts afresh. */
  private *record(): Waiting {
    if (this.recording) {
      if (this.paused) this.pause();
      return;
    }
    yield* this.stop();
    this.kept = 0;
    this.armed = this.writer.device.query("asyn") === 0;
    check(yield* this.medium.record(this.spb, 0, this.armed ? 0 : Infinity));
  }

  private pause(): void {
    if (!this.recording) return;
    this.paused = !this.paused;
    this.writer.background?.pause(this.paused);
  }

  private *stop(): Waiting {
    yield* this.writer.stop();
    this.armed = false;
    this.paused = false;
    const { channel } = this;
    this.channel = 0;
    if (channel !== 0) yield* this.guest.calling(originalRoutines.SndDisposeChannel, undefined, channel, true);
  }

  private *play(): Waiting {
    yield* this.seal();
    if (this.length === 0) return;
    const chan = { value: 0 };
    check(yield* this.guest.calling(originalRoutines.SndNewChannel, undefined, chan, 0, 0, 0), "SndNewChannel");
    this.channel = chan.value;
    // A sound that this machine cannot play can still be saved.
    yield* this.medium.play(this.channel);
  }

  /** Stops, and makes what has been recorded a complete sound. */
  private *seal(): Waiting {
    yield* this.stop();
    if (this.spb.error !== OSErr.abortErr) check(this.spb.error);
    yield* waitFor(this.medium.describe(this.length));
  }

  private look(): DialogDisplay {
    const { recording, device } = this.writer;
    const seconds = (recording?.rate.millisecondsIn(this.length) ?? 0) / 1000;
    if (this.recording) {
      return { state: this.paused ? "paused" : "recording", seconds, level: device.tryQuery("lmet")?.level ?? 0 };
    }
    const playing = this.channel !== 0 && isBusy(this.guest, this.channel);
    return { state: playing ? "playing" : "stopped", seconds, level: 0 };
  }
}

function isBusy(guest: Guest, channel: number): boolean {
  return guest.withLocal(SCStatus.size, (status) => {
    guest.bind(enhancedRoutines.SndChannelStatus).exact(channel, SCStatus.size, status);
    return SCStatus.at(guest.bus, status).scChannelBusy;
  });
}

/** Opens the default device for as long as the script runs. Throws `userCanceledErr` unless it saves. */
export function* runDialog(
  toolbox: Toolbox,
  manager: InputManager,
  { filter, corner, quality }: { readonly filter: number; readonly corner: number; readonly quality: string },
  mediumFor: (writer: Writer) => Medium,
): Waiting {
  const { guest, desktop } = toolbox;
  if (manager.devices.length === 0) throw new ToolboxError(OSErr.siBadSoundInDevice);
  const inRefNum = manager.open("", siWritePermission);
  const script = manager.dialogScript ?? (desktop.user?.busy ? undefined : DEFAULT_SCRIPT);
  let medium: Medium | undefined;
  let box: DialogBox | undefined;
  try {
    const writer = manager.writer(inRefNum);
    check(writer.device.change("qual", quality));
    writer.device.change("lmet", 1);
    const opened = yield* DialogBox.open(toolbox, corner, filter);
    box = opened;
    yield* guest.withLocal(SPB.size, (spb) => {
      SPB.write(guest.bus, spb, { inRefNum });
      medium = mediumFor(writer);
      return new RecordDialog(guest, opened, writer, medium, SPB.at(guest.bus, spb)).run(script);
    });
  } catch (error) {
    if (!isSurvivable(error)) throw error;
    yield* manager.close(inRefNum);
    medium?.discard();
    if (box) yield* box.close();
    throw error;
  }
  yield* box.close();
  yield* manager.close(inRefNum);
}
