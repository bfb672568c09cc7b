// SndRecord and SndRecordToFile. There is no screen, so a script presses the dialog's buttons.

import { TICKS_PER_SECOND } from "../../devices/time.ts";
import type { View } from "../../emulator/media/record.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { sleep, type Waiting, waitFor } from "../../rom-shims/kernel/waiting.ts";
import { isSurvivable } from "../../rom-shims/result-codes.ts";
import { SCStatus } from "../records.ts";
import { enhancedRoutines, originalRoutines } from "../routines.ts";
import { siWritePermission } from "./constants.ts";
import type { InputManager } from "./input-manager.ts";
import type { Medium } from "./media.ts";
import { SPB } from "./records.ts";
import type { Writer } from "./writer.ts";

export const DIALOG_BUTTONS = ["record", "pause", "stop", "play", "save", "cancel"] as const;
export type DialogButton = (typeof DIALOG_BUTTONS)[number];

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

export const DEFAULT_SCRIPT: DialogScript = ["record", 3, "save"];

class RecordDialog {
  private paused = false;
  /** A device that records only synchronously does so while the script waits. These are its state and its bytes. */
  private armed = false;
  private kept = 0;
  /** The channel on which the recording is being played back. */
  private channel = 0;

  constructor(
    private readonly guest: Guest,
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

  *run(script: DialogScript): Waiting {
    const steps = typeof script === "function" ? script(() => this.look()) : script;
    try {
      for (const step of steps) {
        if (step === "cancel") break;
        if (step === "save") {
          yield* this.seal();
          this.medium.save(this.length);
          return;
        }
        yield* typeof step === "number" ? this.wait(step) : waitFor(this[step]());
      }
      throw new ToolboxError(OSErr.userCanceledErr);
    } catch (error) {
      // While the SPB is still on the stack.
      if (isSurvivable(error)) yield* this.stop();
      throw error;
    }
  }

  private *wait(seconds: number): Waiting {
    const { guest, spb } = this;
    const end = guest.now + Math.round(seconds * TICKS_PER_SECOND);
    if (this.armed && !this.paused) {
      const limit = this.writer.device.dataRate().bytesIn(1000 * seconds);
      this.kept += spb.count;
      check(yield* this.medium.record(spb, this.kept, limit));
      this.armed = spb.count === limit;
    }
    yield sleep(end);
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
  guest: Guest,
  manager: InputManager,
  quality: string,
  mediumFor: (writer: Writer) => Medium,
): Waiting {
  if (manager.devices.length === 0) throw new ToolboxError(OSErr.siBadSoundInDevice);
  const inRefNum = manager.open("", siWritePermission);
  let medium: Medium | undefined;
  try {
    const writer = manager.writer(inRefNum);
    check(writer.device.change("qual", quality));
    writer.device.change("lmet", 1);
    yield* guest.withLocal(SPB.size, (spb) => {
      SPB.write(guest.bus, spb, { inRefNum });
      medium = mediumFor(writer);
      return new RecordDialog(guest, writer, medium, SPB.at(guest.bus, spb)).run(manager.dialogScript);
    });
  } catch (error) {
    if (!isSurvivable(error)) throw error;
    yield* manager.close(inRefNum);
    medium?.discard();
    throw error;
  }
  yield* manager.close(inRefNum);
}
