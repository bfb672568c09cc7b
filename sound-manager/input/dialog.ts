// SndRecord and SndRecordToFile. There is no screen, so a script presses the dialog's buttons.
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import type { Guest } from "../../rom-shims/guest/guest.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/guest/os-errors.ts";
import type { View } from "../../rom-shims/guest/record.ts";
import { SCStatus } from "../records.ts";
import { enhancedRoutines, originalRoutines } from "../routines.ts";
import { siWritePermission } from "./constants.ts";
import type { InputManager } from "./input-manager.ts";
import type { Medium } from "./media.ts";
import { RECORDING, SPB } from "./records.ts";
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
  /** The channel on which the recording is being played back. */
  private channel = 0;

  constructor(
    private readonly guest: Guest,
    private readonly writer: Writer,
    private readonly medium: Medium,
    private readonly spb: View<typeof SPB>,
  ) {}

  run(script: DialogScript): void {
    const steps = typeof script === "function" ? script(() => this.look()) : script;
    for (const step of steps) {
      if (step === "cancel") break;
      if (step === "save") {
        this.seal();
        this.medium.save(this.spb.count);
        return;
      }
      if (typeof step === "number") this.guest.idleUntil(this.guest.now + Math.round(step * TICKS_PER_SECOND));
      else this[step]();
    }
    this.stop();
    throw new ToolboxError(OSErr.userCanceledErr);
  }

  /** Goes on after a pause; otherwise starts afresh. */
  private record(): void {
    if (this.writer.background) {
      if (this.paused) this.pause();
      return;
    }
    this.stop();
    check(this.medium.record(this.spb));
  }

  private pause(): void {
    if (!this.writer.background) return;
    this.paused = !this.paused;
    this.writer.background.pause(this.paused);
  }

  private stop(): void {
    this.writer.background?.stop();
    this.paused = false;
    if (this.channel !== 0) this.guest.bind(originalRoutines.SndDisposeChannel)(this.channel, true);
    this.channel = 0;
  }

  private play(): void {
    this.seal();
    if (this.spb.count === 0) return;
    this.channel = this.guest.bind(originalRoutines.SndNewChannel)();
    // A sound that this machine cannot play can still be saved.
    this.medium.play(this.channel);
  }

  /** Stops, and makes what has been recorded a complete sound. */
  private seal(): void {
    this.stop();
    if (this.spb.error !== OSErr.abortErr) check(this.spb.error);
    this.medium.describe(this.spb.count);
  }

  private look(): DialogDisplay {
    const { recording, device } = this.writer;
    const seconds = (recording?.rate.millisecondsIn(recording.recorded) ?? 0) / 1000;
    if (recording?.status === RECORDING) {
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
export function runDialog(
  guest: Guest,
  manager: InputManager,
  quality: string,
  mediumFor: (writer: Writer) => Medium,
): void {
  if (manager.devices.length === 0) throw new ToolboxError(OSErr.siBadSoundInDevice);
  const inRefNum = manager.open("", siWritePermission);
  let medium: Medium | undefined;
  try {
    const writer = manager.writer(inRefNum);
    check(writer.device.change("qual", quality));
    writer.device.change("lmet", 1);
    guest.withLocal(SPB.size, (spb) => {
      guest.bus.store(spb, new Uint8Array(SPB.size));
      SPB.write(guest.bus, spb, { inRefNum });
      medium = mediumFor(writer);
      new RecordDialog(guest, writer, medium, SPB.at(guest.bus, spb)).run(manager.dialogScript);
    });
  } catch (error) {
    // After a crash the guest is in no state to tidy up.
    if (!(error instanceof ToolboxError)) throw error;
    manager.close(inRefNum);
    medium?.discard();
    throw error;
  }
  manager.close(inRefNum);
}
