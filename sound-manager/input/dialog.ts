// SndRecord and SndRecordToFile. There is no screen, so a script presses the dialog's buttons.
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import type { View } from "../../emulator/media/record.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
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

  run(script: DialogScript): void {
    const steps = typeof script === "function" ? script(() => this.look()) : script;
    for (const step of steps) {
      if (step === "cancel") break;
      if (step === "save") {
        this.seal();
        this.medium.save(this.length);
        return;
      }
      if (typeof step === "number") this.wait(step);
      else this[step]();
    }
    this.stop();
    throw new ToolboxError(OSErr.userCanceledErr);
  }

  private wait(seconds: number): void {
    const { guest, spb } = this;
    const end = guest.now + Math.round(seconds * TICKS_PER_SECOND);
    if (this.armed && !this.paused) {
      const limit = this.writer.device.dataRate().bytesIn(1000 * seconds);
      this.kept += spb.count;
      check(this.medium.record(spb, this.kept, limit));
      this.armed = spb.count === limit;
    }
    guest.idleUntil(end);
  }

  /** Goes on after a pause; otherwise starts afresh. */
  private record(): void {
    if (this.recording) {
      if (this.paused) this.pause();
      return;
    }
    this.stop();
    this.kept = 0;
    this.armed = this.writer.device.query("asyn") === 0;
    check(this.medium.record(this.spb, 0, this.armed ? 0 : Infinity));
  }

  private pause(): void {
    if (!this.recording) return;
    this.paused = !this.paused;
    this.writer.background?.pause(this.paused);
  }

  private stop(): void {
    this.writer.background?.stop();
    this.armed = false;
    this.paused = false;
    if (this.channel !== 0) this.guest.bind(originalRoutines.SndDisposeChannel)(this.channel, true);
    this.channel = 0;
  }

  private play(): void {
    this.seal();
    if (this.length === 0) return;
    this.channel = this.guest.bind(originalRoutines.SndNewChannel)();
    // A sound that this machine cannot play can still be saved.
    this.medium.play(this.channel);
  }

  /** Stops, and makes what has been recorded a complete sound. */
  private seal(): void {
    this.stop();
    if (this.spb.error !== OSErr.abortErr) check(this.spb.error);
    this.medium.describe(this.length);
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
